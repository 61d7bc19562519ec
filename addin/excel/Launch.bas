' gearxl's replacements for the two xlwings procedures that look at the active workbook.

' Settings come from the add-in's own sheet, and from nowhere else.
Private Function GetConfig(configKey As String, Optional fallback As String = "") As String
    Dim settings As Object
    Dim rowNumber As Long
    Set settings = ThisWorkbook.Worksheets(1)
    GetConfig = fallback
    For rowNumber = 1 To 3
        If settings.Cells(rowNumber, 1).Value2 = configKey Then
            GetConfig = settings.Cells(rowNumber, 2).Value2
        End If
    Next rowNumber
End Function

' One command for all workbooks, so they share one Python. -E and -P keep the environment and
' the current folder, which may be a workbook's, off Python's path.
Private Function XLPyCommand() As String
    Dim quote As String
    quote = Chr(34)
    XLPyCommand = Environ("SystemRoot") & "\System32\cmd.exe /K " & quote & _
        quote & GetConfig("INTERPRETER_WIN") & quote & " -B -E -P -c " & _
        quote & "import xlwings; xlwings.serve('$(CLSID)')" & quote & quote
End Function
