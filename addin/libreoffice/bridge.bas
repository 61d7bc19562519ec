REM gearxl's worksheet functions. "gearxl uninstall" removes this module.
Option Compatible

Global GearxlScript As Object

Private Function GearxlCall(gearFunction, values)
    Dim factory, rows, rowNumber, columnNumber
    On Error GoTo failed
    If IsNull(GearxlScript) Then
        factory = CreateUnoService("com.sun.star.script.provider.MasterScriptProviderFactory")
        GearxlScript = factory.createScriptProvider("").getScript( _
            "vnd.sun.star.script:gearxl_bridge.py$call?language=Python&location=user")
    End If
    rows = GearxlScript.invoke(Array(gearFunction, values), Array(), Array())
    If Not IsArray(rows) Then
        GearxlCall = rows
        Exit Function
    End If
    REM Calc takes a two-dimensional array, not an array of rows.
    Dim table(0 To UBound(rows), 0 To UBound(rows(0)))
    Dim cells
    For rowNumber = 0 To UBound(rows)
        cells = rows(rowNumber)
        For columnNumber = 0 To UBound(cells)
            table(rowNumber, columnNumber) = cells(columnNumber)
        Next columnNumber
    Next rowNumber
    GearxlCall = table
    Exit Function
failed:
    REM Basic has no error values for cells, but Calc shows three dimensions as #VALUE!.
    Dim unusable(0, 0, 0)
    GearxlCall = unusable
End Function
