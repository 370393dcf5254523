from implicit_cover.cli import main

main()
