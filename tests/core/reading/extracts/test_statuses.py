import pytest

from pyactuarial.reading.extracts.statuses import STATE_NAMES, State, state_of

PHRASES = {
    State.IN_FORCE: "In Force|INFORCE|in-force|Active - premium paying|Premium paying|aktiv|in Kraft|en cours|actif|"
    "En vigueur|beitragspflichtig|reinstated|Active (grace period)|laufende Rente|ungekündigt|valid",
    State.PAID_UP: "PaidUp|Reduced paid-up|in force, paid up|prämienfrei|PRAMIENFREI|beitragsfrei gestellt|réduit|"
    "libérée|Active - paid up",
    State.WAIVER: "Waiver of premium|premiums waived|Prämienbefreiung|beitragsbefreit|exonération des primes|WOP",
    State.DEATH: "Death claim paid|terminated - death|DECEASED|Tod|verstorben|décédée|deces|erloschen durch Tod|"
    "ended due to death|Death benefit paid|Todesfallleistung ausbezahlt|sinistre décès",
    State.LAPSE: "Lapsed - NSF|lapsed, no value|lapsed for non-payment|Canceled|Full surrender|Storno|storniert|annulé|"
    "Rückkauf|zurückgekauft|gekündigt|résiliée|rachat total|03 Lapsed|LAPSED_NO_VALUE|Frühstorno|rescinded|widerrufen",
    State.EXPIRY: "Matured|expired without value|abgelaufen|Ablauf|échu|terme|arrivé à terme",
    State.OTHER: "converted|Transferred out|übriger Abgang|autre|other|Censored",
    State.ENDED: "terminated|not in force|NotInForce|no longer active|out of force|inactive|non-active|in-active|"
    "Not taken up|erloschen|nicht aktiv|außer Kraft|beendet|n'est plus en vigueur|clôturé|inactif|closed|void|"
    "discontinued|Terminated by policyholder|sans effet",
    State.UNKNOWN: "A|9|L|T|claim|pending|Lapse pending|not lapsed|nicht storniert|Partial surrender|Teilrückkauf|"
    "rachat partiel|lapsed and reinstated|lapsed to paid-up|en cours de résiliation|surrender requested|spouse died|"
    "suspended|ruhend|extended term|non-forfeiture|not paying|Total|Term|maturing soon|no waiver|not yet in force|"
    "was active|formerly paid up|ehemals aktiv",
}


@pytest.mark.parametrize(("state", "phrases"), PHRASES.items(), ids=[state.name for state in PHRASES])
def test_phrases(state, phrases):
    assert {phrase: state_of(phrase) for phrase in phrases.split("|") if state_of(phrase) != state} == {}


def test_the_names_that_messages_offer_are_understood():
    assert list(map(state_of, STATE_NAMES.split(", "))) == [state for state in State if state >= 0]
