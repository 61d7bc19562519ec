' Binds a workbook's GEAR_ calls to this add-in. Excel stores such a call as a link to the add-in's
' path. A file from gearxl or Calc has no link, and a colleague's has the wrong one.
Option Explicit

Private Const FUNCTION_NAMES As String = "{functions}"

Private entered As Long
Private refused As String
Private troubled As Boolean
Private waiting As String ' names of workbooks, each between bars, which no file name has

' After Enable Editing, a workbook opens while its Protected View window is still there, and calls
' may fail with error 1004. It is activated once that window has gone.
Public Sub MendOnOpening(ByVal book As Object)
    If book Is ThisWorkbook Then Exit Sub
    If LeavesProtectedView(book) Then
        waiting = waiting & "|" & book.Name & "|"
    Else
        MendUnasked book
    End If
End Sub

Public Sub MendIfWaiting(ByVal book As Object)
    If waiting = "" Then Exit Sub
    If InStr(waiting, "|" & book.Name & "|") = 0 Then Exit Sub
    waiting = Replace(waiting, "|" & book.Name & "|", "")
    MendUnasked book
End Sub

Private Function LeavesProtectedView(ByVal book As Object) As Boolean
    Dim view As Object
    On Error GoTo unknown
    For Each view In Application.ProtectedViewWindows
        If LCase(view.SourceName) = LCase(book.Name) Then LeavesProtectedView = True
    Next view
unknown:
End Function

' A workbook that is only opened and closed must not ask to be saved. Only a failure is told.
Private Sub MendUnasked(ByVal book As Object)
    Dim wasSaved As Boolean
    Dim said As String
    On Error GoTo failed
    wasSaved = book.Saved
    said = Mend(book, False)
    If wasSaved And Not book.Saved Then book.Saved = True
    If troubled Then Tell said
    Exit Sub
failed:
    Tell Failure(book, Err.Description)
End Sub

Private Sub Tell(ByVal said As String)
    If Application.DisplayAlerts Then MsgBox said, vbExclamation, "gearxl"
End Sub

Private Function Failure(ByVal book As Object, ByVal why As String) As String
    Failure = "gearxl could not mend " & book.Name & ": " & why & vbLf & _
        "Click Mend links to try again."
End Function

' Says what it did. Unless thorough, calls that are already bound stay as they are.
Public Function Mend(ByVal book As Object, ByVal thorough As Boolean) As String
    Dim hadEvents As Boolean
    troubled = False
    hadEvents = Application.EnableEvents
    On Error GoTo failed
    Application.EnableEvents = False ' or the workbook's macros would take this for typing
    Mend = Mended(book, thorough)
    Application.EnableEvents = hadEvents
    Exit Function
failed:
    Mend = Failure(book, Err.Description)
    troubled = True
    Application.EnableEvents = hadEvents
End Function

Private Function Mended(ByVal book As Object, ByVal thorough As Boolean) As String
    Dim callers As Collection
    Dim caller As Variant
    Dim due As New Collection
    Dim calculation As Long
    Set callers = CallersIn(book)
    Mended = book.Name & " has no GEAR_ call, and was left as it is."
    If callers.Count = 0 Then Exit Function
    If LinksToAddIn(book, True).Count = 0 Or LinksToAddIn(book, False).Count > 0 Then thorough = True
    For Each caller In callers
        If thorough Or ShowsNameError(caller) Then due.Add caller
    Next caller
    If due.Count = 0 Then Exit Function
    ' Without Python, the stored results are worth more than fresh errors.
    Mended = GearxlServer.Problem()
    troubled = Mended <> ""
    If troubled Then Exit Function

    entered = 0
    refused = ""
    calculation = Application.Calculation
    Application.Calculation = xlCalculationManual
    On Error Resume Next ' the calculation mode must come back
    For Each caller In LinksToAddIn(book, False)
        Redirect book, caller
    Next caller
    For Each caller In due
        EnterAgain caller
    Next caller
    Application.Calculation = calculation
    Mended = book.Name & ": formulas entered again: " & entered & "."
    troubled = refused <> ""
    If troubled Then Mended = Mended & vbLf & "Not mended:" & Left(refused, 300) & vbLf & _
        "Unprotect the sheet and click Mend links, or enter the formula again yourself."
End Function

' The defined names and the cells that call a GEAR_ function; of an array formula, its first cell.
Private Function CallersIn(ByVal book As Object) As Collection
    Dim found As New Collection
    Dim item As Object
    Dim block As Object
    For Each item In book.Names
        If NameCalls(item) Then found.Add item
    Next item
    For Each item In book.Worksheets
        For Each block In FormulaBlocks(item)
            AddCallers block, found
        Next block
    Next item
    Set CallersIn = found
End Function

Private Function NameCalls(ByVal defined As Object) As Boolean
    On Error Resume Next ' a damaged name does not show its formula
    NameCalls = Calls(defined.RefersTo)
End Function

Private Function FormulaBlocks(ByVal sheet As Object) As Object
    Set FormulaBlocks = New Collection
    On Error Resume Next ' SpecialCells fails where it finds nothing
    If sheet.ProtectContents Then
        Set FormulaBlocks = sheet.UsedRange.Areas
    Else
        Set FormulaBlocks = sheet.Cells.SpecialCells(xlCellTypeFormulas).Areas
    End If
End Function

Private Sub AddCallers(ByVal block As Object, ByVal found As Collection)
    Dim formulas As Variant
    Dim rowNumber As Long
    Dim columnNumber As Long
    On Error GoTo hidden ' a protected sheet may hide its formulas
    formulas = block.Formula
    If Not IsArray(formulas) Then
        If Calls(formulas) Then AddCell block, found
        Exit Sub
    End If
    For rowNumber = 1 To UBound(formulas, 1)
        For columnNumber = 1 To UBound(formulas, 2)
            If Calls(formulas(rowNumber, columnNumber)) Then
                AddCell block.Cells(rowNumber, columnNumber), found
            End If
        Next columnNumber
    Next rowNumber
hidden:
End Sub

Private Sub AddCell(ByVal cell As Object, ByVal found As Collection)
    If Not cell.HasFormula Then Exit Sub
    If cell.HasArray Then
        If cell.Address <> cell.CurrentArray.Cells(1, 1).Address Then Exit Sub
    End If
    found.Add cell
End Sub

' Every second piece between quotes is text, and no call.
Private Function Calls(ByVal formula As String) As Boolean
    Dim pieces As Variant
    Dim position As Long
    Dim known As Variant
    If InStr(1, formula, "GEAR_", vbTextCompare) = 0 Then Exit Function
    pieces = Split(UCase(Bare(formula)), """")
    For position = 0 To UBound(pieces) Step 2
        For Each known In Split(FUNCTION_NAMES)
            If pieces(position) Like "*[!A-Z0-9_.]" & known & "(*" Then Calls = True
        Next known
    Next position
End Function

' An Excel without the add-in marks the functions that it does not know.
Private Function Bare(ByVal formula As String) As String
    Dim pieces As Variant
    Dim position As Long
    pieces = Split(formula, """")
    For position = 0 To UBound(pieces) Step 2
        pieces(position) = Replace(pieces(position), "_xludf.GEAR_", "GEAR_", 1, -1, vbTextCompare)
    Next position
    Bare = Join(pieces, """")
End Function

' The workbook's links to this very file, or else those to gearxl.xlam in other places.
Private Function LinksToAddIn(ByVal book As Object, ByVal here As Boolean) As Collection
    Dim sources As Variant
    Dim source As Variant
    Dim found As New Collection
    sources = book.LinkSources(xlExcelLinks)
    If IsArray(sources) Then
        For Each source In sources
            If LCase("\" & source) Like "*[\/]gearxl.xlam" Then
                If (LCase(source) = LCase(ThisWorkbook.FullName)) = here Then found.Add source
            End If
        Next source
    End If
    Set LinksToAddIn = found
End Function

Private Function ShowsNameError(ByVal caller As Object) As Boolean
    If TypeName(caller) <> "Range" Then Exit Function
    If IsError(caller.Value2) Then ShowsNameError = CStr(caller.Value2) = CStr(CVErr(xlErrName))
End Function

Private Sub Redirect(ByVal book As Object, ByVal source As String)
    On Error GoTo failed
    book.ChangeLink source, ThisWorkbook.FullName, xlLinkTypeExcelLinks
    Exit Sub
failed:
    refused = refused & " " & source
End Sub

Private Sub EnterAgain(ByVal caller As Object)
    If TypeName(caller) <> "Range" Then
        If Not NameEntered(caller) Then refused = refused & " " & caller.Name
    ElseIf Not CellEntered(caller) Then
        refused = refused & " " & caller.Worksheet.Name & "!" & caller.Address(False, False)
    End If
End Sub

Private Function NameEntered(ByVal defined As Object) As Boolean
    On Error GoTo failed
    defined.RefersTo = Bare(defined.RefersTo)
    entered = entered + 1
    NameEntered = True
failed:
End Function

Private Function CellEntered(ByVal cell As Object) As Boolean
    Dim asText As Boolean
    On Error GoTo failed
    ' What is entered in a cell formatted as text stays text.
    asText = cell.NumberFormat = "@"
    If asText Then cell.NumberFormat = "General"
    If cell.HasArray Then
        EnterArray cell.CurrentArray
    ElseIf HasDynamicArrays(cell) Then
        cell.Formula2 = Bare(cell.Formula2) ' Formula would stop it from spilling
    Else
        cell.Formula = Bare(cell.Formula)
    End If
    entered = entered + 1
    CellEntered = True
failed:
    If asText Then cell.NumberFormat = "@"
End Function

Private Function HasDynamicArrays(ByVal cell As Object) As Boolean
    On Error Resume Next
    HasDynamicArrays = cell.Formula2 <> ""
End Function

' FormulaArray takes 255 characters. Replace enters longer ones, but given one cell it may work
' through the whole sheet.
Private Sub EnterArray(ByVal block As Object)
    Dim formula As String
    formula = Bare(block.FormulaArray)
    If Len(formula) <= 255 Or block.Cells.Count = 1 Or block.Worksheet.ProtectContents Then
        block.FormulaArray = formula
    ElseIf formula = block.FormulaArray Then
        ReplaceIn block, "=", "="
    ElseIf formula = Replace(block.FormulaArray, "_xludf.GEAR_", "GEAR_", 1, -1, vbTextCompare) Then
        ReplaceIn block, "_xludf.GEAR_", "GEAR_" ' no text between quotes has it
    End If
    ' Replace does not say when it has failed.
    If Bare(block.FormulaArray) <> block.FormulaArray Then Err.Raise 1000, "gearxl"
End Sub

' Excel keeps these options for the user's Find dialog, so they are that dialog's usual ones.
Private Sub ReplaceIn(ByVal block As Object, ByVal sought As String, ByVal wanted As String)
    block.Replace sought, wanted, xlPart, xlByRows, False
End Sub
