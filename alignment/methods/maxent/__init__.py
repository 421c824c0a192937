"""Yu, Max and Yvon (2012), "Aligning Bilingual Literary Works: a Pilot Study"."""
