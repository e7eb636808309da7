using System.Text.Json.Nodes;
using Beamformer.Hardware.Instruments.Simulation;
using Beamformer.Host.Cli;
using Beamformer.Host.Configuration;
using Beamformer.Host.Measuring;
using Beamformer.Host.Serving;

namespace Beamformer.Host.Tests.Surveys;

/// <summary>A scrambled array of twelve elements, and what a user does to survey it.</summary>
public abstract class SurveyTest : IAsyncDisposable
{
    /// <summary>Eight placings of <see cref="PlacingReadings"/>, and the checks.</summary>
    private protected const string Settings = "--frequency 2GHz --distance 2 --budget 222";
    private protected const string Fields = "'frequenciesHz':[2e9],'distanceM':2,'budget':222";
    private protected const int PlacingReadings = 27;

    private readonly ScratchFolder _folder = new();
    private TestService? _service;
    private AnalyserRelay? _relay;

    private protected ApiClient Api => _service!.Api;

    private protected AnalyserRelay Relay => _relay!;

    private protected SimulatedBench Bench => _service!.Get<SimulatedInstruments>().Bench;

    private protected bool IsSafe => _service!.Controller.Snapshot.IsActive is false;

    public async ValueTask DisposeAsync()
    {
        GC.SuppressFinalize(this);
        await Stop();
        _folder.Dispose();
    }

    /// <summary>Starts the service, or starts it again on the same state.</summary>
    private protected async Task Start(
        string array = "",
        string simulation = "",
        string radiusM = "0.05",
        string band = "1.7e9,'maxHz':2.2e9"
    )
    {
        await Stop();
        var json = $$"""
            { 'version': 1, 'band': { 'minHz': {{band}} }, 'array': { {{array}} 'radiusM': {{radiusM}}, 'subdivisions': 1 },
              'simulation': { {{simulation}} 'gainErrorDb': 1, 'phaseErrorDeg': 180, 'noiseDb': -50 } }
            """;
        var setup = ArraySetup.Load(_folder.Write("array.json", json.Replace('\'', '"')));
        _service = await TestService.Start(setup, new ServiceOptions { StateDirectory = _folder.PathOf("state") });
        _relay = new AnalyserRelay(Bench.AnalyserPort);
        Bench.ProbeDistanceM = 2;
    }

    private protected Task<CliResult> Run(string arguments) => CliResult.Of($"calibrate survey {arguments} --url {Api.Url}");

    private protected Task<CliResult> Ok(string arguments) => CliResult.Ok($"calibrate survey {arguments} --url {Api.Url}");

    /// <summary><paramref name="answer"/> is the user at the keyboard.</summary>
    private protected async Task<CliResult> RunAnswering(string arguments, Func<string?> answer)
    {
        using var output = new StringWriter();
        using var error = new StringWriter();
        using var keyboard = new Keyboard(answer);
        var terminal = new Terminal(output, error) { In = keyboard };
        var code = await CommandLine.RunAsync($"calibrate survey {arguments} --url {Api.Url}".Split(' '), terminal);
        return new CliResult(code, output.ToString(), error.ToString());
    }

    private protected Task<JsonNode> Begin(string request) => Api.Ok("PUT", "measurement", request.Replace('\'', '"'));

    private protected async Task<JsonNode> Until(Func<JsonNode, bool> condition, string what)
    {
        JsonNode report = new JsonObject();
        await Eventually.True(async () => condition(report = await Api.Get("measurement")), what);
        return report;
    }

    private protected Task<JsonNode> Ended() => Until(report => !(bool)report["running"]!, "the survey ends");

    private protected async Task<JsonNode> NextStop()
    {
        var report = await Until(one => one["survey"]?["waiting"] is not null || !(bool)one["running"]!, "the survey waits");
        Assert.True((bool)report["running"]!, report.ToJsonString());
        return report["survey"]!["waiting"]!;
    }

    private protected async Task<int> Continue(JsonNode stop) =>
        (int)(await Api.Send("POST", "surveys/continue", $$"""{ "stop": "{{stop["id"]}}" }""")).Status;

    private protected async Task<JsonArray> Stored() => (await Api.Get("surveys"))["surveys"]!.AsArray();

    private protected async Task<string> PathOfOnlySurvey() =>
        Path.Combine((string)(await Api.Get("state"))["folder"]!, "surveys", $"{Assert.Single(await Stored())!["id"]}.jsonl");

    private protected async Task<long> Frames() => (long)(await Api.Get("status"))["sequence"]!;

    /// <summary>The emulated chips must give the beam that perfect ones would.</summary>
    private protected async Task AssertCalibrated(double frequencyHz = 2e9)
    {
        Assert.Equal("safe", await Api.State());
        await Api.Steer(60, 30, frequencyHz);
        var idealDbi = (double)(await Api.Get("pattern"))["idealFigures"]!["directivityDbi"]!;
        Assert.Equal(idealDbi, (double)(await Api.Get("simulator/figures"))["directivityDbi"]!, 0.2);
    }

    private async Task Stop()
    {
        await (_service?.DisposeAsync() ?? ValueTask.CompletedTask);
        _relay?.Dispose();
    }

    private sealed class Keyboard(Func<string?> answer) : TextReader
    {
        public override string? ReadLine() => answer();
    }
}
