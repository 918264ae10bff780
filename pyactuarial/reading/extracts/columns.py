"""Every column that an extract of policies may have, and the words in its cells, in four languages."""

from dataclasses import dataclass
from functools import cache
from typing import Any, Literal, TypeAlias

from pyactuarial.reading.extracts.statuses import State, state_of
from pyactuarial.reading.headers import header_words
from pyactuarial.reading.records import SEX_HEADERS, Synonyms, header_meaning

Kind: TypeAlias = Literal["text", "number", "money", "rate", "date", "status", "frequency", "currency", "flag"]


@dataclass(frozen=True)
class Field:
    """A column. Its `vague` headers count only where no column has one of the `headers`, or its name."""

    kind: Kind
    headers: str
    vague: str = ""


COLUMNS = {
    "policy_id": Field(
        "text",
        "policy, policy no, policy number, pol num, id, contract, contract no, contract number, Police, Police Nr, "
        "Policen Nr, Policennummer, Vertrag, Vertrag Nr, Vertragsnummer, Versicherungsnummer, no police, "
        "no de police, n° police, n° de police, numéro de police, contrat, numéro de contrat",
        vague="policy ref, policy reference, pol no, VSNR, n° contrat, polizza, numero polizza, numero di polizza",
    ),
    "increase": Field(
        "flag", "increase no, increment, increment no, Erhöhung, Erhöhung Nr, Erhöhungsnummer, augmentation"
    ),
    "count": Field(
        "number",
        "policy count, number of policies, no of policies, Anzahl, Anzahl Policen, Anzahl Verträge, Stückzahl, "
        "nombre, nombre de polices, nombre de contrats, effectif",
    ),
    "sex": Field("text", SEX_HEADERS, vague="Geschl"),
    "age": Field(
        "number",
        "entry age, issue age, age at entry, age entry, age at issue, tariff age, Eintrittsalter, Tarifalter, "
        "Alter bei Beginn, Abschlussalter, âge d'entrée, âge à l'entrée, âge entrée, âge à la souscription, "
        "età di ingresso, età all'ingresso, età ingresso",
        vague="age, Alter, età",
    ),
    # `Dauer` and `durée` are the term, although they look like `duration`.
    "term": Field(
        "number",
        "policy term, term years, Dauer, Laufzeit, Versicherungsdauer, Vertragsdauer, durée, durée du contrat, "
        "durée d'assurance",
        vague="Vers Dauer, durata, durata contrattuale",
    ),
    "duration": Field(
        "number",
        "years in force, duration years, elapsed, elapsed years, abgelaufene Dauer, verflossene Dauer, "
        "Bestandsdauer, Bestandesdauer, abgelaufene Jahre, durée écoulée, années écoulées, ancienneté, antidurata",
    ),
    "duration_months": Field(
        "number",
        "duration mth, duration in months, months in force, elapsed months, abgelaufene Monate, "
        "abgelaufene Dauer Monate, mois écoulés, ancienneté mois, durée écoulée mois",
    ),
    "premium_term": Field(
        "number",
        "premium paying term, premium payment term, payment term, premium years, premium period, prem term, PPT, "
        "Prämiendauer, Prämienzahlungsdauer, Beitragsdauer, Beitragszahlungsdauer, Zahlungsdauer, durée des primes, "
        "durée de paiement, durée de paiement des primes, durata pagamento premi",
    ),
    "guarantee": Field(
        "number",
        "guarantee period, guaranteed period, guarantee years, guaranteed years, years certain, certain period, "
        "Garantiezeit, Rentengarantiezeit, Rentengarantie, Garantiedauer, annuités garanties, durée de garantie",
    ),
    "sum_insured": Field(
        "money",
        "sum assured, sum, face amount, face amt, face value, amount, Versicherungssumme, Vers Summe, Summe, VS, "
        "Kapital, somme assurée, capital assuré, capital, annual annuity, Jahresrente, rente annuelle",
        vague="death benefit, insured amount, amount insured, capital garanti, capitale assicurato, somma assicurata, "
        "capitale, rendita annua",
    ),
    "premium": Field(
        "money",
        "premium charged, charged premium, actual premium",
        vague="annual premium, yearly premium, gross premium, office premium, Prämie, Jahresprämie, Bruttoprämie, "
        "Beitrag, Jahresbeitrag, Bruttobeitrag, prime, prime annuelle, prime commerciale",
    ),
    "premiums_paid": Field(
        "money",
        "paid premiums, total premiums paid, premiums paid to date, Summe der gezahlten Beiträge, "
        "Summe der bezahlten Prämien, cumul des primes",
        vague="gezahlte Beiträge, bezahlte Prämien, primes versées, primes payées",
    ),
    "exempt": Field("money", "exempt sum, exempt part, zuschlagsfrei, zuschlagsfreie Summe"),
    "currency": Field("currency", "ccy, Währung, Whg, devise, monnaie", vague="valuta, divisa, cur"),
    "frequency": Field(
        "frequency",
        "premium frequency, payment frequency, premium mode, instalments, Zahlweise, Zahlungsweise, fractionnement, "
        "périodicité, frazionamento",
        vague="payment mode, billing mode, billing frequency, premium payment frequency, payments per year, "
        "Beitragszahlweise, Prämienzahlweise, Zahlungsrhythmus, fréquence de paiement, périodicité des primes, "
        "rateazione",
    ),
    "annuity_frequency": Field(
        "frequency",
        "annuity payment frequency, annuity mode, pension frequency, payout frequency, benefit frequency, "
        "Rentenzahlweise, Rentenzahlungsweise, Zahlweise Rente, périodicité de la rente, fractionnement de la rente",
    ),
    "product": Field(
        "text", "product type, plan, Produkt, Versicherungsart, Versicherungsform, produit", vague="prodotto"
    ),
    "tariff": Field("text", "tariff name, tariff code, Tarif"),
    "table": Field("text", "mortality table, Tafel, Sterbetafel, table de mortalité"),
    "interest": Field(
        "rate",
        "interest rate, technical interest, technical rate, Zins, Zinssatz, Zinsfuss, Rechnungszins, "
        "technischer Zins, techn Zins, technischer Zinssatz, techn Zinssatz, technischer Zinsfuss, valuation rate, "
        "valuation interest, valuation interest rate, intérêt, taux, taux d'intérêt, taux technique, "
        "taux d'intérêt technique, tasso tecnico",
    ),
    "status": Field("status", "policy status, Vertragsstatus, Vertragszustand, statut", vague="Zustand, état, stato"),
    "exit_cause": Field(
        "status",
        "cause of exit, exit reason, Abgangsgrund, Abgangsart, Abgangsursache, Austrittsgrund, cause de sortie, "
        "motif de sortie, causa di uscita",
        vague="cause, reason, termination reason, termination cause, exit type, decrement, Grund, motif, "
        "mode of exit, reason for leaving, event, motif de radiation, causa",
    ),
    "birth_date": Field(
        "date",
        "date of birth, birth, born, birthday, DOB, Geburtsdatum, Geburtstag, Geburt, geboren, Geb Datum, "
        "date de naissance, date naissance, naissance, data di nascita",
        vague="geb am, né le, né(e) le",
    ),
    "issue_date": Field(
        "date",
        "date of issue, issue, issued, start, start date, policy date, inception, inception date, commencement, "
        "commencement date, entry date, Beginn, Beginndatum, Versicherungsbeginn, Vertragsbeginn, technischer Beginn, "
        "Eintritt, Eintrittsdatum, date d'effet, date effet, effet, début, date de début, "
        "data di decorrenza, decorrenza, data di effetto",
        vague="effective date, date joined, Zugangsdatum, date d'entrée, date de souscription, date d'adhésion, "
        "data di ingresso",
    ),
    "cover_date": Field(
        "date",
        "actual start, cover start, risk start, tatsächlicher Beginn, Deckungsbeginn, Risikobeginn, début effectif, "
        "début de couverture",
    ),
    "maturity_date": Field(
        "date",
        "maturity, expiry date, expiry, expiration date, Ablauf, Ablaufdatum, Vertragsablauf, Versicherungsablauf, "
        "Vertragsende, Versicherungsende, date de terme",
        vague="échéance, date d'échéance, scadenza, data di scadenza",
    ),
    # The vague ones may as well be the end that was agreed.
    "exit_date": Field(
        "date",
        "date of exit, exit, Abgangsdatum, Abgang, Austritt, Austrittsdatum, date de sortie, date sortie, sortie, "
        "data di uscita",
        vague="termination date, term date, end date, policy end, Ende, Enddatum, date de fin, date left, "
        "date de radiation",
    ),
    "death_date": Field("date", "date of death, DOD, Todesdatum, Sterbedatum, Todestag, date de décès"),
    "lapse_date": Field(
        "date",
        "date of lapse, Stornodatum, erloschen am, date de résiliation, date de suspension",
        vague="surrender date, cancellation date, Rückkaufsdatum, Kündigungsdatum, date de rachat",
    ),
    "reinstatement_date": Field(
        "date",
        "reinstatement, reinstated, revival date, Wiederinkraftsetzung, Wiederinkraftsetzungsdatum, "
        "remise en vigueur, date de remise en vigueur",
    ),
}
HEADERS: Synonyms = {name: f"{field.headers}, {field.vague}" for name, field in COLUMNS.items()}
_VAGUE: Synonyms = {f"{name} (vague)": field.vague for name, field in COLUMNS.items()}

PRODUCT_WORDS: Synonyms = {
    "endowment": "endowment insurance, endowment assurance, gemischt, gemischte, gemischte Versicherung, mixte, "
    "assurance mixte, mista",
    "term": "term insurance, term assurance, term life, Risiko, Risikoversicherung, temporäre Todesfallversicherung, "
    "temporaire, temporaire décès, temporanea caso morte",
    "whole_life": "whole of life, lebenslängliche Todesfallversicherung, vie entière, vita intera",
    "pure_endowment": "Erlebensfall, Erlebensfallversicherung, capital différé, capitale differito",
    "fixed_term": "Termfix, Termfixversicherung, terme fixe",
    "deferred_annuity": "aufgeschobene Rente, aufgeschobene Leibrente, rente différée, rendita differita",
    "immediate_annuity": "Sofortrente, sofortige Rente, sofort beginnende Rente, rente immédiate, rendita immediata",
}
LIFE_WORDS: Synonyms = {"life": "for life, whole life, lebenslang, lebenslänglich, viager, viagère, à vie"}
FREQUENCY_WORDS: Synonyms = {
    "single": "single premium, einmalig, Einmalprämie, Einmalbeitrag, Einmaleinlage, unique, prime unique, unico",
    "1": "yearly, annual, annually, jährlich, annuel, annuelle, jährl, annuale, annuo",
    "2": "half-yearly, semi-annual, semi-annually, halbjährlich, semestriel, semestrielle, 1/2-jährlich, semestrale",
    "4": "quarterly, vierteljährlich, trimestriel, trimestrielle, 1/4-jährlich, trimestrale",
    "12": "monthly, monatlich, mensuel, mensuelle, mtl, mensile",
}
FLAG_WORDS: Synonyms = {
    "yes": "y, true, 1, x, ja, j, wahr, oui, o, vrai, sì",
    "no": "n, false, 0, nein, falsch, non, faux",
}

#: The kinds of column whose cells show whether a guess at the header was right.
_GUESSED = ("date", "status", "frequency", "currency")
_FILLERS = {"of", "the", "de", "d", "du", "des", "la", "l", "der", "di", "code", "cd", "current"}
_FILLERS |= {"policy", "pol", "contract", "vertrag", "police", "contrat", "polizza", "vers", "insured"}
_EVENTS = {
    State.DEATH: "death_date",
    State.LAPSE: "lapse_date",
    State.EXPIRY: "maturity_date",
    State.ENDED: "exit_date",
}
_SHORT = {
    **dict.fromkeys(("dt", "dat", "datum", "data", "on", "am", "zum", "le"), "date"),
    **dict.fromkeys(("freq", "frq", "frequenz", "frequence"), "frequency"),
    **dict.fromkeys(("pay", "pmt", "pymt", "paymt", "payments"), "payment"),
    **{"prem": "premium", "stat": "status", "curr": "currency", "naiss": "naissance"},
}


@dataclass(frozen=True, order=True)
class Match:
    """What a header names. The surest sorts first: a listed spelling before one that was `guessed` from its words."""

    guessed: bool
    vague: bool
    name: str


def match_header(header: Any) -> Match | None:
    """`DT_EFFET` and `payment_freq` are guessed: the order of words, small words and short forms do not count."""
    if name := header_meaning(header, HEADERS):
        stem = header_meaning(header, _VAGUE, sure=False)
        return Match(False, stem is not None, name)
    words = _words(header) if isinstance(header, str) else frozenset()
    if (match := _by_words().get(words) or _by_words().get(words | {"date"})) or len(words - {"date"}) != 1:
        return match
    name = _EVENTS.get(state_of(*(words - {"date"})))  # as in `surrendered on` or `gestorben`
    return Match(True, True, name) if name else None


def _words(header: str) -> frozenset[str]:
    return frozenset(_SHORT.get(word, word) for word in header_words(header) if word not in _FILLERS)


@cache
def _by_words() -> dict[frozenset[str], Match]:
    found = {}
    for name, field in COLUMNS.items():
        for vague, headers in ((True, field.vague), (False, f"{name},{field.headers}")):
            for words in map(_words, headers.split(",")) if field.kind in _GUESSED else ():
                if words - {"date"}:
                    found[words | {"date"} if field.kind == "date" else words] = Match(True, vague, name)
    return found
