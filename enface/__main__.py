from enface.cli import main

raise SystemExit(main())
