using System.Net;
using System.Text.Json.Nodes;
using Beamformer.Hardware.Instruments.Simulation;
using Beamformer.Host.Control;
using Beamformer.Host.Operations;

namespace Beamformer.Host.Tests.Instruments;

public sealed class ClosedLoopTests : IAsyncDisposable
{
    private const string Probe = "--probe 110,90,0.6";
    private const string Beam = """
        { "frequencyHz": 2e9, "beams": [{ "kind": "maxGain", "thetaDeg": 60, "phiDeg": 30 }],
          "nulls": [{ "thetaDeg": 110, "phiDeg": 90 }, { "thetaDeg": 70, "phiDeg": 310 }] }
        """;

    private readonly Lab _lab = new();

    private ApiClient Api => _lab.Api;

    public ValueTask DisposeAsync() => _lab.DisposeAsync();

    [Theory]
    [InlineData("sim://", 30)]
    [InlineData("sim://power --positioner sim://", 80)]
    public async Task The_tuned_beam_stays_on_and_is_known_as_tuned(string instrument, int budget)
    {
        await StartCalibrated();
        var before = await Api.Codes("simulator/elements");
        var command = (await Api.Get("beam")).ToJsonString();
        var report = JsonNode.Parse((await _lab.Ok($"calibrate null --vna {instrument} {Probe} --json")).Out)!;

        Assert.True((bool)report["improved"]!);
        Assert.InRange((double)report["afterDb"]!, (double)report["floorDb"]!, (double)report["beforeDb"]! - 10);
        Assert.Equal(budget, (int)report["budget"]!);
        Assert.InRange((int)report["readings"]!, 10, budget);
        Assert.InRange((double)report["nulls"]![1]!["modelAfterDb"]!, -300, -50);
        Assert.Contains("not a far-field null", (string)report["note"]!);

        var after = await Api.Codes("simulator/elements");
        Assert.NotEqual(before, after);
        Assert.Equal(127, after[7].Attenuation);
        Assert.Equal("active", await Api.State());
        Assert.Equal(command, (await Api.Get("beam")).ToJsonString());
        Assert.Contains("were tuned", (await Api.Get("status"))["warnings"]!.ToJsonString());
        var pattern = await Api.Get("pattern");
        Assert.Contains("were tuned", pattern["warnings"]!.ToJsonString());
        Assert.Equal((double)report["farFieldDb"]!, (double)pattern["nulls"]![0]!["modelDepthDb"]!, 0.1);
        Assert.Matches("maxGain.*tuned at the probe at 110,90 from", (await Api.Get("journal")).ToJsonString());

        // A second tuning starts from the first one's null, and a new command drops it.
        var again = await _lab.Ok($"calibrate null --vna {instrument} {Probe}");
        Assert.Matches(
            @"(?s)Before +-[5-7]\d\.\d dB.*Readings +\d+ of.*Null 2 +-[\d.]+ dB expected in the far field \(-[\d.]+ dB before tuning\).*not a far-field null",
            again.Out
        );
        Assert.Single((await Api.Get("status"))["warnings"]!.AsArray(), warning => ((string)warning!).Contains("were tuned"));
        await Api.Ok("PUT", "beam", Beam);
        Assert.Equal(before, await Api.Codes("simulator/elements"));
        Assert.DoesNotContain("were tuned", (await Api.Get("status")).ToJsonString());
    }

    [Fact]
    public async Task A_null_that_is_lost_in_the_far_field_is_warned_of()
    {
        await StartCalibrated();
        var result = await _lab.Ok("calibrate null --vna sim:// --probe 110,90,0.3");
        const string Warning = @"Expect null 1 to be \d+ dB shallower in the far field";
        Assert.Matches(Warning, result.Error);
        Assert.Matches(Warning, (await Api.Get("measurement"))["warnings"]!.ToJsonString());
    }

    [Fact]
    public async Task A_probe_in_the_far_field_is_not_called_near()
    {
        await StartCalibrated();
        var result = await _lab.Ok("calibrate null --vna sim:// --probe 110,90");
        foreach (var text in new[] { result.Out, (await Api.Get("status"))["warnings"]!.ToJsonString() })
        {
            Assert.Contains("echoes and any leakage", text);
            Assert.DoesNotContain("not a far-field null", text);
        }
    }

    [Fact]
    public async Task A_refusal_names_the_cure_and_changes_nothing()
    {
        async Task Refused(string arguments, string words, int exitCode = 2)
        {
            var frames = await _lab.Frames();
            var result = await _lab.Run($"calibrate null {arguments}");
            Assert.Equal(exitCode, result.ExitCode);
            Assert.Contains(words, result.Error);
            Assert.Equal(frames, await _lab.Frames());
        }

        await _lab.Start();
        await Refused($"--vna sim:// {Probe}", "No beam is on. Steer", exitCode: 1);
        await Api.Ok("PUT", "beam", Beam);
        await Refused("--vna sim://", "--probe");
        await Refused("--vna sim:// --probe 65,30,2", "--probe: it is inside the main beam");
        await Refused("--vna sim:// --probe 110,90,0.05", "--probe METRES: 0.05 is out of range");
        await Refused($"--vna sim:// {Probe} --budget 11", "--budget: it is 11; an analyser needs from 12");
        await Refused($"--vna sim://power {Probe} --budget 12", "a power meter needs from 24");
        await Refused($"--vna sim:// {Probe} --positioner sim://?mount=azimuth", "--probe: the positioner cannot put the probe");

        await Api.Ok("PUT", "scan", $$"""{ "steps": [{{ApiClient.Pencil(60, 30)}}], "dwellUs": 3600000000 }""");
        Assert.Contains("A scan is running. Stop it", (await _lab.Run($"calibrate null --vna sim:// {Probe}")).Error);
        Assert.Equal("scanning", await Api.State());
    }

    [Fact]
    public async Task A_beam_that_changes_while_the_instrument_connects_is_left_alone()
    {
        await _lab.Start();
        await Api.Ok("PUT", "beam", Beam);
        using var analyser = Analyser(onConnect: () => Api.Steer(20, 0).Wait());
        var result = await _lab.Run($"calibrate null --vna {UrlOf(analyser)} {Probe}");

        Assert.Contains("The beam was changed", result.Error);
        Assert.Equal("active", await Api.State());
        Assert.Equal(20, (double)(await Api.Get("beam"))["beams"]![0]!["thetaDeg"]!);
    }

    [Fact]
    public async Task Safe_at_any_reading_ends_it_and_nothing_is_keyed_afterwards()
    {
        await StartCalibrated();
        await _lab.Ok($"calibrate null --vna sim:// {Probe}");
        foreach (var safeAt in new[] { 1, 5, 8 })
        {
            await Api.Ok("PUT", "beam", Beam);
            var readings = 0;
            var safeFrame = 0L;
            using var analyser = Analyser(onReading: () =>
            {
                if (++readings == safeAt)
                {
                    safeFrame = (long)Api.Ok("POST", "safe").Result["sequence"]!;
                }
            });

            Assert.Contains("made safe", (await _lab.Run($"calibrate null --vna {UrlOf(analyser)} {Probe}")).Error);
            Assert.Equal(safeFrame, await _lab.Frames());
            await AssertEndedSafe("cancelled");
        }
    }

    [Theory]
    [InlineData("safe", "cancelled")]
    [InlineData("cancel", "cancelled")]
    [InlineData("void", "failed")]
    public async Task What_comes_after_the_last_reading_still_ends_it_safe(string what, string outcome)
    {
        await StartCalibrated();
        await _lab.Ok($"calibrate null --vna sim:// {Probe}");
        await Api.Ok("PUT", "beam", Beam);
        var service = _lab.Service;
        var cancelling = Task.CompletedTask;
        Action act = what switch
        {
            "safe" => () => Api.Ok("POST", "safe").Wait(),
            "cancel" => () => cancelling = service.Get<MeasurementOperations>().CancelAsync(service.Get<SafeCounter>().Stamp("test")),

            // A "safe" that has been counted, and has yet to reach the control thread.
            _ => () => service.Get<SafeCounter>().Add(sender: null),
        };
        using var analyser = Analyser(onPutBack: act);

        Assert.Matches(@"stopped after [123]\d of 30", (await _lab.Run($"calibrate null --vna {UrlOf(analyser)} {Probe}")).Error);
        await cancelling;
        await AssertEndedSafe(outcome);
    }

    [Fact]
    public async Task A_link_fault_ends_it_and_the_array_comes_back_safe()
    {
        await _lab.Start();
        await Api.Ok("PUT", "beam", Beam);
        var simulator = _lab.Service.Controller.Simulator!;
        using var analyser = Analyser(onReading: () => simulator.Disconnect("sim"));

        Assert.Contains("unplugged", (await _lab.Run($"calibrate null --vna {UrlOf(analyser)} {Probe}")).Error);
        simulator.Reconnect("sim");
        await Api.UntilState("safe");
        await AssertEndedSafe("failed");
    }

    [Theory]
    [InlineData("sim://?staleSweeps=1000000", "repeats its reading")]
    [InlineData("sim://power?staleSweeps=1000000", "repeats its reading")]
    [InlineData("sim://?maxHz=1e9", "but is at 1 GHz")]
    public async Task An_instrument_that_fails_ends_it_safe(string instrument, string words)
    {
        await _lab.Start();
        await Api.Ok("PUT", "beam", Beam);

        Assert.Contains(words, (await _lab.Run($"calibrate null --vna {instrument} {Probe}")).Error);
        await AssertEndedSafe("failed");
    }

    [Fact]
    public async Task Other_commands_wait_until_it_ends_and_a_cancel_ends_it_safe()
    {
        const string Request = """
            { "instrument": "sim://", "positioner": "sim://?speedDegPerS=0.01", "null": { "probe": { "thetaDeg": 110, "phiDeg": 90 } } }
            """;
        await _lab.Start();
        await Api.Ok("PUT", "beam", Beam);
        await Api.Ok("PUT", "measurement", Request);

        Assert.Equal(HttpStatusCode.Conflict, (await Api.Send("PUT", "beam", Beam)).Status);
        await Api.Ok("DELETE", "measurement");
        await AssertEndedSafe("cancelled");
    }

    private static string UrlOf(LoopbackLineServer analyser) =>
        $"scpi://127.0.0.1:{analyser.Port}?setup=BWID+10&tune=FREQ+{{hz}}&fetch=DATA?&errors=none&timeoutMs=180000";

    private async Task StartCalibrated()
    {
        await _lab.Start();
        await _lab.Calibrate("sim://");
        await Api.Ok("PUT", "beam", Beam);
    }

    private async Task AssertEndedSafe(string outcome)
    {
        var report = await Api.Get("measurement");
        Assert.Equal(outcome, (string)report["outcome"]!);
        Assert.Null(report["null"]);
        Assert.Equal("safe", await Api.State());
        Assert.All(await Api.Codes("simulator/elements"), codes => Assert.Equal(127, codes.Attenuation));
    }

    /// <summary>It hears the simulated bench, and lets a test act at an exact moment.</summary>
    private LoopbackLineServer Analyser(Action? onConnect = null, Action? onReading = null, Action? onPutBack = null)
    {
        var hasRead = false;
        return new(line =>
        {
            switch (line)
            {
                case "*IDN?":
                    onConnect?.Invoke();
                    return "Maker,Model,1,2";
                case "DATA?":
                    var s21 = _lab.S21(2e9);
                    hasRead = true;
                    onReading?.Invoke();
                    return FormattableString.Invariant($"{s21.Real},{s21.Imaginary}");
                case "BWID?" when hasRead:
                    onPutBack?.Invoke();
                    return "10";
                case "BWID?":
                    return "10";
                default:
                    return line.EndsWith('?') ? "2000000000" : null;
            }
        });
    }
}
