' Sends a worksheet function's arguments to Python as values, and turns the answer into cells.
Option Explicit
Option Private Module

Private Const MAX_CELLS As Double = 10000000
Private Const SECONDS_BETWEEN_STARTS As Long = 30

Private noStartBefore As Date

Public Function CallPython(ByVal functionName As String, ByRef arguments As Variant) As Variant
    Dim message As Variant, answer As Variant
    On Error GoTo failed
    message = Request(functionName, arguments)
    If Not Answered(message, answer) Then
        If Not DropDeadServer() Then GoTo failed
        If Not Answered(message, answer) Then GoTo failed
    End If
    RestoreErrors answer
    CallPython = answer
    Exit Function
failed:
    CallPython = CVErr(xlErrValue)
End Function

' One round trip: a default member needs no look-up by name. The message goes by value, or COM carries it back again.
Private Function Answered(ByRef message As Variant, ByRef answer As Variant) As Boolean
    Dim server As Object
    On Error GoTo failed
    Set server = ServerForCells()
    answer = server((message))
    Answered = True
failed:
End Function

' After a failed start the other cells fail at once, or a large workbook would hold Excel for hours.
Private Function ServerForCells() As Object
    If Now < noStartBefore Then Exit Function
    On Error GoTo failed
    Set ServerForCells = PythonServer()
    Exit Function
failed:
    noStartBefore = DateAdd("s", SECONDS_BETWEEN_STARTS, Now)
End Function

Private Function Request(ByVal functionName As String, ByRef arguments As Variant) As Variant
    Dim message() As Variant, place As Long, height As Long, breadth As Long
    ReDim message(0 To UBound(arguments) + 2)
    message(0) = functionName
    message(1) = CountsFrom1904()
    height = 2 ' a single cell would be repeated for every policy
    breadth = 2
    For place = 0 To UBound(arguments)
        If IsObject(arguments(place)) Then CoverUsedPart arguments(place), height, breadth
    Next place
    For place = 0 To UBound(arguments)
        If IsObject(arguments(place)) Then
            message(place + 2) = ValuesOf(arguments(place), height, breadth)
        Else
            message(place + 2) = arguments(place) ' a skipped argument stays Missing
        End If
    Next place
    Request = message
End Function

Private Function CountsFrom1904() As Boolean
    If TypeName(Application.Caller) = "Range" Then
        CountsFrom1904 = Application.Caller.Worksheet.Parent.Date1904
    ElseIf Not Application.ActiveWorkbook Is Nothing Then
        CountsFrom1904 = Application.ActiveWorkbook.Date1904
    End If
End Function

' All whole columns of a call are cut to one height, so that they still match when they lie on different sheets.
Private Sub CoverUsedPart(ByVal area As Range, ByRef height As Long, ByRef breadth As Long)
    Dim used As Range
    If ReachesLastRow(area) Then
        Set used = area.Worksheet.UsedRange
        If used.Row + used.Rows.Count - area.Row > height Then height = used.Row + used.Rows.Count - area.Row
    End If
    If ReachesLastColumn(area) Then
        Set used = area.Worksheet.UsedRange
        If used.Column + used.Columns.Count - area.Column > breadth Then breadth = used.Column + used.Columns.Count - area.Column
    End If
End Sub

Private Function ValuesOf(ByVal area As Range, ByVal height As Long, ByVal breadth As Long) As Variant
    If Not ReachesLastRow(area) Or height > area.Rows.Count Then height = area.Rows.Count
    If Not ReachesLastColumn(area) Or breadth > area.Columns.Count Then breadth = area.Columns.Count
    If area.Areas.Count > 1 Then
        ValuesOf = CVErr(xlErrValue) ' Value2 would give the first area alone
    ElseIf CDbl(height) * breadth > MAX_CELLS Then
        ValuesOf = CVErr(xlErrNum)
    Else
        ValuesOf = area.Resize(height, breadth).Value2
    End If
End Function

Private Function ReachesLastRow(ByVal area As Range) As Boolean
    ReachesLastRow = area.Row + area.Rows.Count > area.Worksheet.Rows.Count
End Function

Private Function ReachesLastColumn(ByVal area As Range) As Boolean
    ReachesLastColumn = area.Column + area.Columns.Count > area.Worksheet.Columns.Count
End Function

' Python sends every number as a Double and an error as a Long, so nothing else can pass for an error.
Private Sub RestoreErrors(ByRef answer As Variant)
    Dim down As Long, across As Long
    If Not IsArray(answer) Then
        If VarType(answer) = vbLong Then answer = CVErr(answer)
    ElseIf HasTwoDimensions(answer) Then
        For across = LBound(answer, 2) To UBound(answer, 2)
            For down = LBound(answer, 1) To UBound(answer, 1)
                If VarType(answer(down, across)) = vbLong Then answer(down, across) = CVErr(answer(down, across))
            Next down
        Next across
    Else
        For across = LBound(answer) To UBound(answer)
            If VarType(answer(across)) = vbLong Then answer(across) = CVErr(answer(across))
        Next across
    End If
End Sub

Private Function HasTwoDimensions(ByRef values As Variant) As Boolean
    On Error GoTo flat
    HasTwoDimensions = UBound(values, 2) >= LBound(values, 2)
flat:
End Function
