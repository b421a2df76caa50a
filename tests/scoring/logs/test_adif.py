import pytest

from tests.support.logs import cabrillo, facts, qso, read, remarks, source_of

RULES = source_of("imota-2024").replace('["cabrillo"]', '["cabrillo", "adif"]')
RECORD = (
    "<STATION_CALLSIGN:6>YB1AAA <CALL:6>YC2BBB <QSO_DATE:8>20240210 <TIME_ON:4>0805 <BAND:3>40M <MODE:3>SSB "
    "<RST_SENT:2>59 <STX:1>7 <RST_RCVD:2>59 <SRX:2>12 <EOR>"
)


@pytest.mark.parametrize(
    "text",
    [
        RECORD,
        f"Exported today\n<ADIF_VER:5>3.1.4<EOH>\n{RECORD.lower()}",
        RECORD.replace("DATE:8", "DATE:8:D").replace(":4>0805", ":6>080559"),
        RECORD.replace("TIME_ON", "TIME_OFF"),
        RECORD.replace("<STX:1>7", "<STX_STRING:3>007").replace("<SRX:2>12", "<SRX_STRING:11>59 GXFC 012"),
        RECORD.replace("<BAND:3>40M", "<FREQ:5>7.135").replace(" ", ""),
        RECORD.replace("<CALL", "<NAME:4>René<CALL"),
        RECORD.replace("<CALL", "<NAME:5>René<CALL"),
        RECORD.replace("<CALL", "<COMMENT:9>a <EOR> b<CALL"),
        RECORD.replace("CALL:6>YC", "CALL:5>YC"),
    ],
)
def test_adif_reads_as_its_cabrillo_twin(text):
    log = read(text, RULES)
    assert (log.entrant, log.problems) == ("YB1AAA", [])
    assert facts(log) == facts(read(cabrillo("YB1AAA", qso(5, "YC2BBB", 7, 12))))


def test_a_broken_record_is_reported_by_its_line():
    said = remarks(
        f"{RECORD}\n\n{RECORD.replace('<CALL:6>YC2BBB', '')}\n{RECORD.replace('BBB', 'CCC')[:-5]}", RULES
    )
    assert said[0].startswith("Line 3: The call of the station worked is missing")
    assert said[1].startswith("Line 4: The last record has no <EOR>")
