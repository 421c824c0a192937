"""First-run set-up and sign-in."""
