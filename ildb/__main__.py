from ildb.cli import main

main()
