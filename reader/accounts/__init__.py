"""First-run set-up, signing in, invitations and passwords."""
