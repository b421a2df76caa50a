from bot.youtube import YouTube


def test_a_duration_that_is_live_odd_or_absent_holds_up_no_other_video(api):
    durations = {"long": "P1DT1H2M3S", "short": "PT59S", "live": "P0D", "weeks": "P1W2D"}
    api.videos = {name: {"contentDetails": {"duration": text}} for name, text in durations.items()}
    api.videos["bare"] = {}
    found = YouTube(f"{api.url}/youtube", "a-key").look_up([*api.videos, "deleted"])
    seconds = {name: facts.seconds for name, facts in found.items()}
    assert seconds == {"long": 90_123, "short": 59, "live": None, "weeks": None, "bare": None}
