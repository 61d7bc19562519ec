Option Explicit

Private WithEvents host As Application

Private Sub Workbook_Open()
    Dim book As Object
    Set host = Application
    For Each book In Application.Workbooks
        GearxlMender.MendOnOpening book
    Next book
End Sub

Private Sub host_WorkbookOpen(ByVal Wb As Workbook)
    GearxlMender.MendOnOpening Wb
End Sub

Private Sub host_WorkbookActivate(ByVal Wb As Workbook)
    GearxlMender.MendIfWaiting Wb
End Sub
