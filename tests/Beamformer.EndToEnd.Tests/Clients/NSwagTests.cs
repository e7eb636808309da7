using System.Text;
using Generated.Stock;

namespace Beamformer.EndToEnd.Tests.Clients;

/// <summary>NSwag's client with its stock settings, against the built program.</summary>
public sealed class NSwagTests : IAsyncLifetime
{
    private const string Token = "open-sesame";

    private readonly RunningProgram _service = RunningProgram.Serve(["--token", Token]);
    private ApiClient _plain = null!;
    private Client _client = null!;

    private static CancellationToken Stop => TestContext.Current.CancellationToken;

    private static BeamCommand Pencil => new() { FrequencyHz = 2e9, Beams = [new Beam { ThetaDeg = 60, PhiDeg = 30 }] };

    public async ValueTask InitializeAsync()
    {
        _plain = await _service.Api();
        _plain.Http.DefaultRequestHeaders.Authorization = new("Bearer", Token);
        _client = new Client(_plain.Http) { BaseUrl = _plain.Url };
    }

    public ValueTask DisposeAsync()
    {
        _plain.Dispose();
        _service.Dispose();
        return ValueTask.CompletedTask;
    }

    [Fact]
    public async Task It_steers_and_runs_a_scan_that_ends()
    {
        await _plain.Steer(60, 30);
        var expected = await _plain.Codes("simulator/elements");
        Assert.Equal("safe", (await _client.PostSafeAsync(Stop)).State);
        Assert.Equal("active", (await _client.PutBeamAsync(null, Pencil, Stop)).State);
        Assert.Equal(expected, await _plain.Codes("simulator/elements"));

        var sweep = new SweepRequest
        {
            Command = Pencil,
            PhiDeg = new SweepRange
            {
                From = 0,
                To = 40,
                Step = 10,
            },
        };
        await _client.PutScanAsync(new ScanRequest { Sweep = sweep }, Stop);
        await _plain.UntilState("active");
        var report = await _client.GetScanAsync(Stop);
        Assert.Equal((ScanOutcome.Finished, 5, 1), (report.Outcome, report.StepsDone, report.Repeat));
        Assert.Equal(40, (await _client.GetBeamAsync(Stop)).Beams.Single().PhiDeg);
        Assert.StartsWith("step,", await TextOf(_client.GetScanLogAsync(null, null, Stop)));
    }

    [Fact]
    public async Task It_reads_the_views_keeps_presets_and_gets_typed_refusals()
    {
        var mode = new BeamCommand
        {
            FrequencyHz = 2e9,
            Beams =
            [
                new Beam
                {
                    Kind = BeamKind.PhaseMode,
                    L = 2,
                    ElevationDeg = 30,
                },
            ],
        };
        await _client.PutPresetsByNameAsync("a/b c", mode, Stop);
        Assert.Equal("a/b c", (await _client.GetPresetsAsync(Stop)).Presets.Single().Name);
        await _client.PutBeamAsync(null, await _client.GetPresetsByNameAsync("a/b c", Stop), Stop);
        await _client.DeletePresetsByNameAsync("a/b c", Stop);

        var pattern = await _client.GetPatternAsync(Stop);
        Assert.Equal(BeamKind.PhaseMode, pattern.Beams.Single().Kind);
        Assert.Equal((pattern.Grid.ThetaSteps + 1) * 2 * pattern.Grid.ThetaSteps, pattern.Grid.Levels.Length);
        Assert.Equal(8, (await _client.GetBandAsync(Stop)).Curves.Count);
        Assert.StartsWith("element,", await TextOf(_client.GetWeightsAsync(Stop)));
        Assert.Contains("beamformer_frames_total", await _client.GetMetricsAsync(Stop));
        Assert.Equal("active", (await _client.GetHealthzAsync(Stop)).State);
        Assert.Single((await _client.GetJournalAsync(1, Stop)).Entries);

        await _client.PutElementsByNAsync(5, new ElementRequest { Enabled = false }, Stop);
        Assert.Equal([5], (await _client.GetArrayAsync(Stop)).Disabled);
        await _client.PutElementsAsync(new CodesRequest { Elements = [new ElementCodes { Element = 1, PhaseCode = 7 }] }, Stop);
        Assert.Equal(7, (await _client.GetSimulatorElementsAsync(Stop)).Elements.ElementAt(1).PhaseCode);

        var refusal = await Assert.ThrowsAsync<ApiException<ProblemDetails>>(() => _client.GetCalibrationsPositionsAsync(0, null, Stop));
        Assert.Equal((400, "count"), (refusal.StatusCode, refusal.Result.Place));
        _plain.Http.DefaultRequestHeaders.Authorization = null;
        Assert.Equal(401, (await Assert.ThrowsAsync<ApiException<ProblemDetails>>(() => _client.GetStatusAsync(Stop))).Result.Status);
    }

    [Fact]
    public async Task It_measures_and_uploads_a_recording()
    {
        await _client.PutMeasurementAsync(
            new MeasurementRequest
            {
                Instrument = "sim://",
                Pattern = new() { Command = Pencil },
            },
            Stop
        );
        var offsetsDeg = (await FinishedMeasurement()).Pattern.OffsetsDeg.ToArray();
        Assert.Equal((-180, -178), (offsetsDeg[0], offsetsDeg[1]));

        var probe = (await _client.GetCalibrationsPositionsAsync(null, null, Stop)).Positions.First();
        var settings = new CalibrationSettings { Probe = probe, FrequenciesHz = [2e9] };
        await _client.PutMeasurementAsync(new MeasurementRequest { Instrument = "sim://", Calibration = settings }, Stop);
        var run = (await FinishedMeasurement()).Run;
        Assert.Equal(run, (await _client.GetReadingsAsync(Stop)).Runs.Single().Id);
        var readings = await TextOf(_client.GetReadingsByIdAsync(run, null, Stop));
        var solved = await _client.PostCalibrationsAsync(new CalibrationRequest { Readings = [readings] }, Stop);
        Assert.Equal([2e9], solved.Calibration.Result.FrequenciesHz);
        Assert.Equal(0, (await _client.GetCalibrationsAsync(Stop)).Active);

        var positionsM = (await _client.GetArrayAsync(Stop)).Positions.Select(position => (position.X, position.Y, position.Z));
        var scene = new SimulatedRecording([.. positionsM], new Wave(120, 200, 0));
        FileParameter[] files =
        [
            new(new MemoryStream(Encoding.UTF8.GetBytes(scene.Meta())), "a.sigmf-meta"),
            new(new MemoryStream(scene.Data()), "a.sigmf-data"),
        ];
        var located = await _client.PostLocateAsync(1, LocateMethod.BeamScan, 2e9, null, null, files, Stop);
        Assert.Equal(LocateMethod.BeamScan, located.Method);
        Assert.Equal(120, located.Sources.Single().ThetaDeg, 1.0);
    }

    private static async Task<string> TextOf(Task<FileResponse> download)
    {
        using var file = await download;
        using var reader = new StreamReader(file.Stream);
        return await reader.ReadToEndAsync(Stop);
    }

    private async Task<MeasurementReport> FinishedMeasurement()
    {
        await Eventually.True(async () => !(await _client.GetMeasurementAsync(Stop)).Running, "the measurement ends");
        var report = await _client.GetMeasurementAsync(Stop);
        Assert.Equal(MeasurementOutcome.Finished, report.Outcome);
        return report;
    }
}
