"""How a policy stands, from the words of its status. A phrase that hedges or says two things is not understood."""

import re
from enum import IntEnum
from typing import Any

from pyactuarial.reading.headers import words_of


class State(IntEnum):
    """`OTHER` is an exit such as a transfer, and `ENDED` one whose cause is not told."""

    UNKNOWN = -2
    BLANK = -1
    IN_FORCE = 0
    DEATH = 1
    LAPSE = 2
    EXPIRY = 3
    OTHER = 4
    ENDED = 5
    PAID_UP = 6
    WAIVER = 7


STATE_NAMES = ", ".join(state.name.lower().replace("_", " ") for state in State if state >= 0)
#: Patterns for whole words as `header_words` spells them. Most are stems, so that every form of a word is known.
_STEMS = {
    State.IN_FORCE: r"in ?force|(?<!\bin )a[ck]ti(v|ve|f)|alive|live|valid|in ?kraft|laufend\w*|bestehend|gueltig"
    r"|ungekuendigt|lebend|vigueur|vigore|attiv[oa]|en cours|reinstated"
    r"|^(premium )?paying$|^(beitrags|praemien)pflichtig$|^in payment$",
    State.PAID_UP: r"paid ?up|(prae?mien|beitrags)frei\w*|liberee?s?|reduite?s?|reduction|ridott[oa]",
    State.WAIVER: r"waive[rd]|wop|\w*befrei(t|ung)|exoner\w+",
    State.DEATH: r"deaths?|dead|died|deceased|tod|tot|todesfall(leistung)?|(ge|ver)storben|deces|decedee?s?"
    r"|morte?|decesso|decedut[oa]",
    State.LAPSE: r"laps\w+|surrender\w*|withdraw\w+|cancel\w*|forfeit\w*|rescinded|\w*storn\w+|rue?ckkauf\w*"
    r"|(zu)?rue?ckgekauft|aufgabe|(ge)?kue?ndig(t|ung)|widerruf\w*|rachat|rachet\w+|resili\w+|chute"
    r"|annul(e|ee|es|ation|led|liert|lierung|lat[oa]|lamento)|riscatt\w+|decadut[oa]|recesso",
    State.EXPIRY: r"expir(y|ee?d?|ation)|matur(ed|ity)|ablauf|abgelaufen|erleben|echeance|echue?s?|(^|a )terme$"
    r"|scadut[oa]|scadenza",
    State.OTHER: r"conver(sion|ted)|transfer(red)?|umwandlung|transformation|censor(ed|ing)|zensiert|censuree?"
    r"|^(other|ue?brige|sonstige|autre)r?( exit| abgang)?$",
    State.ENDED: r"termin(at\w+|ee?s?)|ended|closed|ceased|discontinued|void\w*|exit(ed)?|(in ?|des?)a[ck]ti[vf]\w*"
    r"|not taken( up)?|out of force|erloschen|beendet|aufgeloest|aufgehoben|abgang|abgegangen|ausgeschieden"
    r"|ausser kraft|clos|cloturee?|eteinte?|sortie?|sans effet|estint[oa]|cessat[oa]|^ntu$",
}
_PATTERNS = {state: re.compile(rf"\b(?:{stems})\b") for state, stems in _STEMS.items()}
_NOT = re.compile(r"\b(not|no|non|never|nicht|kein\w*|hors|pas|plus|sans)\b")
#: An exit that is only expected, in part, undone, or somebody else's.
_HEDGE = re.compile(
    r"\b(pend\w+|request\w*|notice|grace|warning|risk|due|expected|until|part\w*|teil\w*|revers\w+|rider|spouse"
    r"|first|option|benefit(?! paid)|cover|yet|soon|noch|encore|beantragt|vorgemerkt"
    r"|droh\w+|bis|attente|demande\w*|conjoint|parzial\w+|richiest\w+|corso di|in scadenza)\b(?! to\b)"
)
#: A standing that is over. An exit in the past tense still holds.
_FORMER = re.compile(r"\b(was|former\w*|previous\w*|war|ehem\w*|vormals|frueher|etait|ancien\w*|era)\b")
#: What can end, or have a status, while the policy runs on.
OTHER_SUBJECT = re.compile(
    r"^(?!(beitrags|prae?mien)frei)(premium|payment|prae?mie|beitrag|prime\b|direct debit|mandat|lastschrift|dynami"
    r"|index|agent|broker|vermittler|employ|spouse|partner|rider|zusatz)"
)
_EXITS = {State.DEATH, State.LAPSE, State.EXPIRY, State.OTHER}


def state_of(cell: Any) -> State:
    """`Lapsed - NSF` is a lapse and `not in force` an end. `Lapse pending`, `not lapsed` and codes are unknown."""
    text = words_of(cell) if isinstance(cell, str) else ""
    said = {state for state, pattern in _PATTERNS.items() if pattern.search(text)}
    if negation := _NOT.search(text):
        if denied := {state for state in said if _PATTERNS[state].search(text, negation.end())}:
            if denied != {State.IN_FORCE}:
                return State.UNKNOWN
            said = said - denied | {State.ENDED}
        elif State.IN_FORCE in said:  # as in "active, not paying"
            return State.UNKNOWN
    if said & _EXITS:
        said.discard(State.ENDED)
    if said & {State.PAID_UP, State.WAIVER}:
        said.discard(State.IN_FORCE)
    if (OTHER_SUBJECT if any(map(has_ended, said)) else _FORMER).search(text):
        return State.UNKNOWN
    if len(said) != 1 or (_HEDGE.search(text) and said not in ({State.IN_FORCE}, {State.WAIVER})):
        return State.UNKNOWN
    return said.pop()


def plain_state_of(cell: Any) -> State:
    """With no exit beside it, `converted` may say how a policy came about, or that it is paid up."""
    state = state_of(cell)
    is_plain = state != State.OTHER or re.search(r"(?i)\b(out|exit|abgang|termin\w+)\b", cell)
    return state if is_plain else State.UNKNOWN


def has_ended(states: Any) -> Any:
    """For a state, or an array of them."""
    return (states >= State.DEATH) & (states <= State.ENDED)
