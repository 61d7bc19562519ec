from gearxl.cli import main

main()
