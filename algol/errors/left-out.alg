_b_e_g_i_n _a_r_r_a_y a[1:40];
  to drum(a)
_e_n_d
