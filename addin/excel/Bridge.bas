Option Explicit

Private explaining As Boolean
Private explanation As String

' The ribbon

Public Sub GearxlNewDesign(control As IRibbonControl)
    Dim chosen As Variant
    Dim problem As String
    chosen = Application.GetSaveAsFilename("design.xlsx", "Excel workbook (*.xlsx), *.xlsx")
    If VarType(chosen) = vbBoolean Then Exit Sub
    problem = Ask("new_design", Array(chosen))
    If problem = "done" Then
        Application.Workbooks.Open chosen
    Else
        MsgBox problem, vbExclamation, "gearxl"
    End If
End Sub

Public Sub GearxlExplainCell(control As IRibbonControl)
    explanation = ""
    explaining = True
    On Error Resume Next
    If ActiveCell.HasArray Then
        ActiveCell.CurrentArray.Calculate
    Else
        ActiveCell.Calculate
    End If
    On Error GoTo 0
    explaining = False
    If explanation = "" Then explanation = "Select a cell whose formula calls a GEAR_ function."
    MsgBox explanation, vbInformation, "gearxl"
End Sub

Public Sub GearxlMendLinks(control As IRibbonControl)
    Dim sources As Variant
    Dim source As Variant
    Dim mended As Long
    If ActiveWorkbook Is Nothing Then Exit Sub
    sources = ActiveWorkbook.LinkSources(xlExcelLinks)
    If IsArray(sources) Then
        For Each source In sources
            If LCase(Right(source, 11)) = "gearxl.xlam" Then
                If LCase(source) <> LCase(ThisWorkbook.FullName) Then
                    ActiveWorkbook.ChangeLink source, ThisWorkbook.FullName, xlLinkTypeExcelLinks
                    mended = mended + 1
                End If
            End If
        Next source
    End If
    Application.CalculateFullRebuild
    MsgBox "Links mended: " & mended & ". The workbook was recalculated.", vbInformation, "gearxl"
End Sub

Public Sub GearxlHelp(control As IRibbonControl)
    Dim problem As String
    problem = Ask("show_help", Array())
    If problem <> "done" Then MsgBox problem, vbExclamation, "gearxl"
End Sub

' The way to Python and back

Private Function CallPython(ByVal procedure As String, ByVal values As Variant) As Variant
    CallPython = XLPy.CallUDF("gearxl.hosts.excel_functions", procedure, values, ThisWorkbook, Nothing)
End Function

Private Function Ask(ByVal procedure As String, ByVal values As Variant) As String
    On Error GoTo failed
    Ask = CallPython(procedure, values)
    Exit Function
failed:
    Ask = "gearxl cannot reach Python. Run ""gearxl doctor"" in a terminal." & vbLf & Err.Description
End Function

Private Function GearCall(ByVal gearFunction As String, fixed As Variant, pairs As Variant) As Variant
    Dim values As Variant
    On Error GoTo failed
    values = PlainValues(Array(), fixed, pairs)
    If explaining Then
        explanation = explanation & Ask("explain", PlainValues(Array(gearFunction), fixed, pairs)) & vbLf
    End If
    GearCall = WithErrors(CallPython(gearFunction, values))
    Exit Function
failed:
    ' Never text: SUM and MIN would skip it silently.
    GearCall = CVErr(xlErrValue)
End Function

' Values cross to Python in one trip, where a Range object would need several.
Private Function PlainValues(first As Variant, fixed As Variant, pairs As Variant) As Variant
    Dim values() As Variant
    Dim total As Long
    Dim filled As Long
    total = UBound(first) + UBound(fixed) + UBound(pairs) + 3
    If total = 0 Then
        PlainValues = Array()
        Exit Function
    End If
    ReDim values(0 To total - 1)
    AppendValues values, filled, first
    AppendValues values, filled, fixed
    AppendValues values, filled, pairs
    PlainValues = values
End Function

Private Sub AppendValues(values() As Variant, filled As Long, more As Variant)
    Dim position As Long
    For position = 0 To UBound(more)
        If IsObject(more(position)) Then
            values(filled) = RangeValues(more(position))
        ElseIf Not IsMissing(more(position)) Then
            values(filled) = more(position)
        End If
        filled = filled + 1
    Next position
End Sub

' Value2, because Value rounds cells formatted as currency. Whole columns end at the last used row.
Private Function RangeValues(ByVal area As Object) As Variant
    Dim used As Object
    If area.Areas.Count > 1 Then
        RangeValues = CVErr(xlErrValue)
    ElseIf area.Rows.Count = area.Worksheet.Rows.Count Then
        Set used = area.Worksheet.UsedRange
        RangeValues = area.Resize(used.Row + used.Rows.Count - 1).Value2
    Else
        RangeValues = area.Value2
    End If
End Function

' Python sends an error as its text, and xlwings sends one row as a flat array.
Private Function WithErrors(ByVal result As Variant) As Variant
    Dim rowNumber As Long
    Dim columnNumber As Long
    If Not IsArray(result) Then
        result = ErrorOrValue(result)
    ElseIf IsTable(result) Then
        For rowNumber = LBound(result, 1) To UBound(result, 1)
            For columnNumber = LBound(result, 2) To UBound(result, 2)
                result(rowNumber, columnNumber) = ErrorOrValue(result(rowNumber, columnNumber))
            Next columnNumber
        Next rowNumber
    Else
        For columnNumber = LBound(result) To UBound(result)
            result(columnNumber) = ErrorOrValue(result(columnNumber))
        Next columnNumber
    End If
    WithErrors = result
End Function

Private Function IsTable(result As Variant) As Boolean
    On Error Resume Next
    IsTable = UBound(result, 2) >= 0
End Function

Private Function ErrorOrValue(ByVal item As Variant) As Variant
    ErrorOrValue = item
    If VarType(item) <> vbString Then Exit Function
    Select Case item
        Case "#VALUE!": ErrorOrValue = CVErr(2015)
        Case "#NUM!": ErrorOrValue = CVErr(2036)
        Case "#N/A": ErrorOrValue = CVErr(2042)
        Case "#DIV/0!": ErrorOrValue = CVErr(2007)
        Case "#NAME?": ErrorOrValue = CVErr(2029)
        Case "#NULL!": ErrorOrValue = CVErr(2000)
        Case "#REF!": ErrorOrValue = CVErr(2023)
        Case "#SPILL!": ErrorOrValue = CVErr(2045)
        Case "#CALC!": ErrorOrValue = CVErr(2050)
    End Select
End Function

' The worksheet functions, generated from their declarations when the add-in is built
