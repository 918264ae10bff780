' Makes the PA_ formulas of a workbook from elsewhere call this add-in. It starts no Python.
Option Explicit
Option Private Module

Private Const CELLS_AT_ONCE As Long = 50000 ' more than a row has

Private failures As Long

Public Sub RepairWorkbook(ByVal book As Workbook)
    Dim wasSaved As Boolean, eventsWereOn As Boolean, mode As Long
    If book Is ThisWorkbook Then Exit Sub
    On Error Resume Next
    wasSaved = book.Saved
    eventsWereOn = Application.EnableEvents
    mode = CalculationMode()
    failures = 0
    Application.EnableEvents = False
    EnterBareNamesAgain book, Relink(book)
    SetCalculationMode mode
    Application.EnableEvents = eventsWereOn
    book.Saved = wasSaved
    If failures > 0 And Application.Visible And Application.DisplayAlerts Then
        MsgBox "Some PA_ formulas in " & book.Name & " could not be linked to pyactuarial and will show #NAME?. " _
            & "Unprotect its sheets, save it and open it again, or enter those formulas again.", vbExclamation, "pyactuarial"
    End If
End Sub

' Points links to a file of this add-in's name here. True if the workbook has such a link.
Private Function Relink(ByVal book As Workbook) As Boolean
    Dim sources As Variant, source As Variant, path As String
    sources = book.LinkSources(xlExcelLinks)
    If Not IsArray(sources) Then Exit Function
    For Each source In sources
        path = Replace(source, "/", "\")
        If StrComp(Mid$(path, InStrRev(path, "\") + 1), ThisWorkbook.Name, vbTextCompare) = 0 Then
            Relink = True
            If StrComp(source, ThisWorkbook.FullName, vbTextCompare) <> 0 Then PointHere book, source
        End If
    Next source
End Function

Private Sub PointHere(ByVal book As Workbook, ByVal source As String)
    On Error GoTo failed
    book.ChangeLink source, ThisWorkbook.FullName, xlLinkTypeExcelLinks
    Exit Sub
failed:
    If StrComp(source, ThisWorkbook.Name, vbTextCompare) <> 0 Then failures = failures + 1 ' no folder: it is open
End Sub

' Calc and other programs write PA_ names with no link. Excel finds the add-in when such a formula is entered.
' A bare name reads just like a linked one, so in a linked workbook only cells that show #NAME? are entered again.
Private Sub EnterBareNamesAgain(ByVal book As Workbook, ByVal linked As Boolean)
    Dim definedName As Object, sheet As Worksheet, suspects As Range, cell As Range
    If Not linked Then
        For Each definedName In book.Names
            If CallsUs(DefinitionOf(definedName)) Then DefineAgain definedName
        Next definedName
    End If
    For Each sheet In book.Worksheets
        Set suspects = SuspectCells(sheet, linked)
        If Not suspects Is Nothing Then
            For Each cell In suspects
                If cell.HasFormula And (Not linked Or LacksName(cell.Value2)) Then
                    If CallsUs(cell.Formula) Then EnterAgain cell
                End If
            Next cell
        End If
    Next sheet
End Sub

' SpecialCells fails where it finds nothing, and on a protected sheet.
Private Function SuspectCells(ByVal sheet As Worksheet, ByVal linked As Boolean) As Range
    On Error GoTo done
    If linked Then
        Set SuspectCells = sheet.UsedRange.SpecialCells(xlCellTypeFormulas, xlErrors)
    ElseIf MentionsUs(sheet.UsedRange) Then
        Set SuspectCells = sheet.UsedRange
        Set SuspectCells = sheet.UsedRange.SpecialCells(xlCellTypeFormulas)
    End If
done:
End Function

' Range.Find would be quicker, but Excel keeps its arguments as the user's settings for Find and Replace.
Private Function MentionsUs(ByVal area As Range) As Boolean
    Dim hasFormulas As Variant, formulas As Variant, formula As Variant, half As Long
    hasFormulas = area.HasFormula ' Null if only some cells have one
    If Not IsNull(hasFormulas) Then
        If Not hasFormulas Then Exit Function
    End If
    If CDbl(area.Rows.Count) * area.Columns.Count > CELLS_AT_ONCE Then
        half = area.Rows.Count \ 2
        MentionsUs = MentionsUs(area.Resize(half))
        If Not MentionsUs Then MentionsUs = MentionsUs(area.Resize(area.Rows.Count - half).Offset(half))
        Exit Function
    End If
    formulas = area.Formula
    If Not IsArray(formulas) Then formulas = Array(formulas)
    For Each formula In formulas
        If InStr(1, formula, "PA_", vbTextCompare) > 0 Then
            MentionsUs = True
            Exit Function
        End If
    Next formula
End Function

Private Function LacksName(ByVal content As Variant) As Boolean
    If IsError(content) Then LacksName = (CLng(content) = xlErrName)
End Function

Private Function DefinitionOf(ByVal definedName As Object) As String
    On Error Resume Next
    DefinitionOf = definedName.RefersTo
End Function

Private Sub DefineAgain(ByVal definedName As Object)
    On Error GoTo failed
    definedName.RefersTo = definedName.RefersTo
    Exit Sub
failed:
    failures = failures + 1
End Sub

' The cell is an Object, or this module would not compile in an Excel that has no Formula2.
Private Sub EnterAgain(ByVal cell As Object)
    On Error GoTo failed
    SetCalculationMode xlCalculationManual
    If Spills(cell) Then
        If cell.Address = cell.SpillParent.Address Then cell.Formula2 = cell.Formula2
    ElseIf cell.HasArray Then
        If cell.Address = cell.CurrentArray.Cells(1, 1).Address Then cell.CurrentArray.FormulaArray = cell.FormulaArray
    ElseIf HasDynamicArrays(cell) Then
        cell.Formula2 = cell.Formula2
    Else
        cell.Formula = cell.Formula
    End If
    Exit Sub
failed:
    failures = failures + 1
End Sub

Private Function HasDynamicArrays(ByVal cell As Object) As Boolean
    On Error Resume Next
    HasDynamicArrays = Len(cell.Formula2) > 0
End Function

Private Function Spills(ByVal cell As Object) As Boolean
    On Error Resume Next
    Spills = cell.HasSpill
End Function

Private Function CallsUs(ByVal formula As String) As Boolean
    Dim start As Long, bracket As Long
    formula = UCase$(formula)
    start = InStr(2, formula, "PA_")
    Do While start > 0 And Not CallsUs
        bracket = InStr(start, formula, "(")
        If bracket > 0 And Not (Mid$(formula, start - 1, 1) Like "[A-Z0-9_.!]") Then
            CallsUs = IsOurFunction(Mid$(formula, start, bracket - start))
        End If
        start = InStr(start + 1, formula, "PA_")
    Loop
End Function

Private Function IsOurFunction(ByVal word As String) As Boolean
    Select Case word
    '{a case for each function}
    End Select
End Function
