"""xlwings Lite, which runs Python in WebAssembly, for Excel on a Mac and on the web."""
