_b_e_g_i_n
  _B_o_o_l_e_a_n b;
  b := b _s_h_i_f_t 3
_e_n_d
