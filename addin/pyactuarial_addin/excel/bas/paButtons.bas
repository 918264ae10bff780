' The ribbon and the templates' macros press a button here. Its work is done in Python.
Option Explicit
Option Private Module

Public Sub PyactuarialRibbonClick(control As IRibbonControl)
    PyactuarialPress control.Tag
End Sub

' Excel's state is put back on this side, so that it is put back even if Python dies.
Public Sub PyactuarialPress(ByVal key As String)
    Dim mode As Long, updating As Boolean, alerts As Boolean, failure As String
    mode = CalculationMode()
    updating = Application.ScreenUpdating
    alerts = Application.DisplayAlerts
    Application.EnableCancelKey = xlDisabled ' Esc could not stop Python, only the lines that tidy up
    Application.DisplayAlerts = False ' or long work raises "Excel is waiting for another application" again and again
    Application.StatusBar = "pyactuarial is working..."
    failure = FailureOf(key)
    Application.StatusBar = False
    Application.DisplayAlerts = alerts
    Application.ScreenUpdating = updating
    SetCalculationMode mode
    If failure <> "" Then MsgBox failure, vbExclamation, "pyactuarial"
End Sub

Private Function FailureOf(ByVal key As String) As String
    Dim server As Object
    On Error GoTo failed
    DropDeadServer ' beforehand, because a button that failed half way must not run again
    Set server = PythonServer()
    server.Press key, ThisWorkbook
    Exit Function
failed:
    FailureOf = "pyactuarial could not finish. Run 'pyactuarial doctor' in a terminal to see how to mend it." _
        & vbLf & vbLf & Left$(Err.Description, 800)
End Function

' Python asks through this, because Application.InputBox takes a prompt of only 255 characters.
Public Function PyactuarialAsk(ByVal prompt As String) As String
    PyactuarialAsk = InputBox(prompt, "pyactuarial")
End Function

' Excel speaks English to VBA, but the language of Windows to Python. So formulas are read and evaluated here.
Public Function PyactuarialFormula(ByVal cell As Object) As String
    PyactuarialFormula = cell.Formula
    On Error Resume Next ' an Excel without dynamic arrays has no Formula2
    PyactuarialFormula = cell.Formula2
End Function

' The result is the one element of an array, where a reference stays a reference.
Public Function PyactuarialEvaluate(ByVal sheet As Object, ByVal expression As String) As Variant
    PyactuarialEvaluate = Array(sheet.Evaluate(expression))
End Function

' Excel has no calculation mode while no workbook is open. That is 0 here.
Public Function CalculationMode() As Long
    On Error Resume Next
    CalculationMode = Application.Calculation
End Function

Public Sub SetCalculationMode(ByVal mode As Long)
    If mode = 0 Or CalculationMode() = 0 Or CalculationMode() = mode Then Exit Sub
    Application.Calculation = mode
End Sub
