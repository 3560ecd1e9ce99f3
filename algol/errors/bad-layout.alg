_b_e_g_i_n write(|<Hello|>, 1) _e_n_d
