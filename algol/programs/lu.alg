_b_e_g_i_n
  _c_o_m_m_e_n_t gier: --machine gier;
  _c_o_m_m_e_n_t Solves the Linpack benchmark's system of order 30, whose exact
    solution is all ones, by LU factorisation with partial pivoting. It prints
    the five figures of the accuracy test: the scaled residual, the residual,
    epsilon, and the errors of the first and the last unknown;
  _i_n_t_e_g_e_r n;
  n := 30;
  _b_e_g_i_n
    _a_r_r_a_y a[1:n, 1:n], b, x[1:n];
    _r_e_a_l largest, residual, size, eps, third, t;
    _i_n_t_e_g_e_r i, j, k, pivot;

    _p_r_o_c_e_d_u_r_e set up;
    _b_e_g_i_n
      _i_n_t_e_g_e_r seed;
      seed := 1325;
      _f_o_r i := 1 _s_t_e_p 1 _u_n_t_i_l n _d_o b[i] := 0;
      _f_o_r j := 1 _s_t_e_p 1 _u_n_t_i_l n _d_o
        _f_o_r i := 1 _s_t_e_p 1 _u_n_t_i_l n _d_o
        _b_e_g_i_n
          seed := 3125 * seed _m_o_d 65536;
          a[i, j] := t := (seed - 32768)/16384;
          b[i] := b[i] + t;
          _i_f t > largest _t_h_e_n largest := t
        _e_n_d
    _e_n_d;

    _p_r_o_c_e_d_u_r_e swap(u, v); _r_e_a_l u, v;
    _b_e_g_i_n t := u; u := v; v := t _e_n_d;

    set up;
    _f_o_r k := 1 _s_t_e_p 1 _u_n_t_i_l n - 1 _d_o
    _b_e_g_i_n
      pivot := k;
      _f_o_r i := k + 1 _s_t_e_p 1 _u_n_t_i_l n _d_o
        _i_f abs(a[i, k]) > abs(a[pivot, k]) _t_h_e_n pivot := i;
      _f_o_r j := k _s_t_e_p 1 _u_n_t_i_l n _d_o swap(a[k, j], a[pivot, j]);
      swap(b[k], b[pivot]);
      _c_o_m_m_e_n_t The sign has priority 9, so this is -(1/a[k, k]);
      t := -1/a[k, k];
      _f_o_r i := k + 1 _s_t_e_p 1 _u_n_t_i_l n _d_o
      _b_e_g_i_n
        a[i, k] := t * a[i, k];
        _f_o_r j := k + 1 _s_t_e_p 1 _u_n_t_i_l n _d_o
          a[i, j] := a[i, j] + a[k, j] * a[i, k];
        b[i] := b[i] + b[k] * a[i, k]
      _e_n_d
    _e_n_d;
    _f_o_r k := n _s_t_e_p -1 _u_n_t_i_l 1 _d_o
    _b_e_g_i_n
      x[k] := b[k]/a[k, k];
      _f_o_r i := 1 _s_t_e_p 1 _u_n_t_i_l k - 1 _d_o b[i] := b[i] + (-x[k]) * a[i, k]
    _e_n_d;

    set up;
    _f_o_r i := 1 _s_t_e_p 1 _u_n_t_i_l n _d_o
    _b_e_g_i_n
      t := -b[i];
      _f_o_r j := 1 _s_t_e_p 1 _u_n_t_i_l n _d_o t := t + x[j] * a[i, j];
      _i_f abs(t) > residual _t_h_e_n residual := abs(t);
      _i_f abs(x[i]) > size _t_h_e_n size := abs(x[i])
    _e_n_d;
    third := 4/3 - 1;
    eps := abs(third + third + third - 1);
    write(|<   -d.dddd'-dd|>, residual/(n * largest * size * eps), residual, eps,
      x[1] - 1, x[n] - 1);
    writecr
  _e_n_d
_e_n_d
