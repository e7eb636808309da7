using System.Globalization;

namespace Beamformer.Host.Tests;

public sealed class ScpiArrayTests : SocketTest
{
    [Fact]
    public async Task Settings_made_while_off_survive_a_reconnect_and_key_nothing()
    {
        foreach (var line in new[] { "FREQ 2 GHZ", "BEAM:DIR 60,30" })
        {
            using var once = Connect("SCPI");
            await once.Do(line);
        }

        await SeeChipsSafe();
        Assert.Equal("0;SAFE;1;1", await Scpi.Ask("OUTP?;:SYST:STAT?;:OUTP ON;*OPC?;OUTP?"));
        await SeeChipsHold(ApiClient.Pencil(60, 30));
        Assert.Equal("SCPI 127.0.0.1", (string?)(await Api.Get("status"))["commandedBy"]);
        Assert.Equal("1950000000;0,0;0", await Scpi.Ask("*RST;FREQ?;BEAM:DIR?;:OUTP?"));
        await SeeChipsSafe();
    }

    [Fact]
    public async Task Queries_follow_HTTP_and_a_setting_never_undoes_its_safe()
    {
        await Scpi.Do("FREQ 1.8 GHZ");
        await Api.Steer(40, 90);
        Assert.Equal("1;2000000000;40,90;90,50", await Scpi.Ask("OUTP?;FREQ?;BEAM:DIR?;AZEL?"));
        Assert.StartsWith("-221,\"Settings conflict;holdLevel: ", await Scpi.Ask("HOLD:RANG 1.7e9,1.8e9;:SYST:ERR?"));
        await SeeChipsHold(ApiClient.Pencil(40, 90));

        await Api.Ok("POST", "safe");
        Assert.Equal("0;10,20", await Scpi.Ask("BEAM:DIR 10,20;:OUTP?;BEAM:DIR?"));
        await SeeChipsSafe();
    }

    [Fact]
    public async Task Settings_that_race_with_safe_always_leave_the_array_safe()
    {
        for (var round = 0; round < 20; round++)
        {
            await Api.Steer(1, 2);
            Task[] racing =
            [
                Scpi.Do(string.Join(";:", Enumerable.Repeat("BEAM:DIR 3,4", 30))),
                Rotctld.Ask("P 5 6"),
                Api.Ok("POST", "safe"),
            ];
            await Task.WhenAll(racing);
            await SeeChipsSafe();
        }
    }

    [Fact]
    public async Task Beams_nulls_and_presets_latch_what_the_same_JSON_would()
    {
        const string command = """
            { "frequencyHz": 2e9, "holdLevel": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "nulls": [{ "thetaDeg": 100, "phiDeg": 200, "widthDeg": 5 }], "beams": [
              { "azimuthDeg": 10, "elevationDeg": 20, "order": 4, "taper": "chebyshev", "sidelobeDb": -25 },
              { "kind": "phaseMode", "thetaDeg": 5, "phiDeg": 6, "l": 3, "m": -2, "gainDb": -10, "phaseDeg": 90, "rollDeg": 15 }] }
            """;
        await Scpi.Do(
            "OUTP ON;FREQ 2e9;HOLD ON;BEAM:AZEL 10,20;ORD 4;SID -25 DB;ADD 1,1;:BEAM3:DIR 5,6;ORD 2;MODE 3,-2;GAIN -10;PHAS 90;ROLL 15;:BEAM2:DEL"
        );
        await Scpi.Do("NULL:ADD 1,2;ADD 100,200,5;DEL;:PRES:SAVE 'two'");
        await SeeChipsHold(command);
        Assert.Equal("2;1;CHEB;MODE;3,-2;9.91E37", await Scpi.Ask("BEAM:COUN?;:NULL:COUN?;:BEAM:TAP?;:BEAM2:KIND?;MODE?;ORD?"));
        var pattern = await Api.Get("pattern");
        Assert.Equal(
            [(double)pattern["figures"]!["directivityDbi"]!, (double)pattern["nulls"]![0]!["depthDb"]!],
            (await Scpi.Ask("PATT:DIR?;NULL?")).Split(';').Select(text => double.Parse(text, CultureInfo.InvariantCulture))
        );

        var json = await Scpi.Ask("COMM?");
        await Scpi.Do("*RST;PRES:REC 'two'");
        await SeeChipsSafe();
        Assert.Equal(json, await Scpi.Ask("COMM?"));
        await Scpi.Do($"*RST;COMM {json};OUTP 1");
        await SeeChipsHold(command);
    }

    [Fact]
    public async Task A_scan_sweeps_the_present_beam_and_OUTPut_OFF_ends_it()
    {
        await Scpi.Do("FREQ 2e9;BEAM:DIR 70,0;:SCAN:SWE PHI,0,40,10;DWEL 1 MS;:OUTP ON;INIT");
        await Eventually.True(async () => await Scpi.Ask("SCAN?") == "0", "the scan ends");
        Assert.StartsWith("70,40;5,", await Scpi.Ask("BEAM:DIR?;:SCAN:PROG?"));
        await SeeChipsHold(ApiClient.Pencil(70, 40));
        Assert.Equal("SCAN;0", await Scpi.Ask("*SAV 1;SCAN:PRES '1','1';REP 0;STAT ON;:SYST:STAT?;:OUTP OFF;SCAN?"));
        await SeeChipsSafe();
    }

    [Fact]
    public async Task Weights_are_quantised_and_spare_a_disabled_element()
    {
        await Scpi.Do($"ELEM 2,OFF;WEIG 4,0,0,-2,9,9{string.Concat(Enumerable.Repeat(",0,0", 89))}");
        await SeeChipsSafe();
        Assert.Equal("2;0;64,24", await Scpi.Ask("OUTP ON;ELEM:DIS?;STAT? 2;COD? 1"));
        Assert.Equal([(0, 0), (64, 24), (0, 127), (0, 127)], (await Chips())[..4]);
        Assert.Equal("RPRT 0", await Rotctld.Ask("P 1 2"));
        Assert.StartsWith("-222", await Scpi.Ask($"WEIG #41472{new string('\u00ff', 1472)};:SYST:ERR?"));
        Assert.Equal((64, 24), (await Chips())[1]);
    }

    [Fact]
    public async Task After_a_refusal_the_rest_of_the_message_keys_nothing()
    {
        Assert.Equal("0", await Scpi.Ask("*RST;FREQ 2.1 GHZ;:BEAM:DIR 200,30;:OUTP ON;OUTP?"));
        Assert.Matches("^-222,.*-221,.*the output stays off", await Scpi.Ask("SYST:ERR:ALL?"));
        await SeeChipsSafe();

        await Scpi.Do("OUTP ON;:PRES:SAVE 'a';:SCAN:REP 0");
        foreach (var start in new[] { "INIT", "SCAN ON" })
        {
            Assert.Equal("0;2;1", await Scpi.Ask($"SCAN:PRES 'a','zz';:OUTP ON;:{start};:SCAN?;:SYST:ERR:COUN?;:OUTP?"));
            Assert.Matches("^-256,.*-221,.*no scan was started", await Scpi.Ask("SYST:ERR:ALL?"));
        }

        Assert.Equal("1;0;0", await Scpi.Ask("INIT;SCAN?;FREQ 9 GHZ;ABOR;SCAN?;OUTP OFF;OUTP?"));
        await SeeChipsSafe();
    }

    [Fact]
    public async Task Switching_an_element_under_bare_weights_says_why_it_went_safe()
    {
        await Scpi.Do($"*RST;OUTP ON;:WEIG {string.Join(',', Enumerable.Repeat("1,0", 92))};:ELEM 5,OFF");
        await SeeChipsSafe();
        Assert.Matches("made safe.*bare weights", await Scpi.Ask("SYST:WARN?"));
        Assert.DoesNotContain("made safe", await Scpi.Ask("OUTP ON;:SYST:WARN?"));
        Assert.Equal([(0, 0), (0, 127), (0, 0)], (await Chips())[4..7]);
    }

    [Fact]
    public async Task The_last_beam_cannot_be_deleted() =>
        Assert.StartsWith("-221,\"Settings conflict;the last beam cannot be deleted", await Scpi.Ask("BEAM:DEL;:SYST:ERR?"));
}
