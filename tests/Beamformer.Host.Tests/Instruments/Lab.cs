using System.Globalization;
using System.Net.Sockets;
using Beamformer.Hardware.Instruments;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;

namespace Beamformer.Host.Tests.Instruments;

/// <summary>A small scrambled array with a disabled element, on a tilted mounting if asked, and what a user does with it.</summary>
internal sealed class Lab : IAsyncDisposable
{
    private readonly ScratchFolder _folder = new();
    private TestService? _service;
    private StreamReader? _analyser;

    public TestService Service => _service!;

    public ApiClient Api => _service!.Api;

    public async Task<Lab> Start(string mounting = "", params string[] instruments)
    {
        var json = $$"""
            { "version": 1, "band": { "minHz": 1.7e9, "maxHz": 2.2e9 },
              "array": { "radiusM": 0.1, "subdivisions": 2, "disabled": [7], "mounting": { {{mounting}} } },
              "simulation": { "gainErrorDb": 1, "phaseErrorDeg": 180, "noiseDb": -40 },
              "instruments": { "table": "rotctld://127.0.0.1:1?mount=azimuth" } }
            """;
        var options = new ServiceOptions { Instruments = [.. instruments.Select(url => NamedInstruments.Checked("usb", url))] };
        _service = await TestService.Start(ArraySetup.Parse(json, "lab.json"), options);
        var analyser = new Uri((string)(await Api.Get("simulator/instruments"))["analyser"]!);
        AnalyserPort = analyser.Port;
        _analyser = new StreamReader(new TcpClient(analyser.Host, analyser.Port) { NoDelay = true }.GetStream());
        return this;
    }

    public int AnalyserPort { get; private set; }

    public string PathOf(string name) => _folder.PathOf(name);

    public string AskAnalyser(string line)
    {
        _analyser!.BaseStream.Write(System.Text.Encoding.ASCII.GetBytes(line + "\n"));
        return _analyser.ReadLine()!;
    }

    /// <summary>What a mock instrument hears.</summary>
    public Complex S21(double frequencyHz)
    {
        var parts = AskAnalyser(FormattableString.Invariant($"FREQ {frequencyHz};TRIG:SING;CALC1:DATA? SDATA")).Split(',');
        return new Complex(double.Parse(parts[0], CultureInfo.InvariantCulture), double.Parse(parts[1], CultureInfo.InvariantCulture));
    }

    public Task<CliResult> Run(string arguments) => CliResult.Of($"{arguments} --url {Api.Url}");

    public Task<CliResult> Ok(string arguments) => CliResult.Ok($"{arguments} --url {Api.Url}");

    public async Task<long> Frames() => (long)(await Api.Get("status"))["sequence"]!;

    /// <summary>At the positions that are suggested for the positioner. The true beam must then be as good as the predicted one.</summary>
    public async Task Calibrate(string instrument, string positioner = "sim://")
    {
        List<string> files = [];
        var probes = (await Ok($"calibrate positions --positioner {positioner}")).Out.Trim().Split('\n')[1..];
        Assert.Distinct(probes);
        foreach (var probe in probes)
        {
            files.Add(PathOf($"probe-{files.Count}.jsonl"));
            var measured = await Ok(
                $"calibrate measure --vna {instrument} --positioner {positioner} --probe {probe} --frequency 2GHz --out {files[^1]}"
            );
            Assert.DoesNotContain("put back", measured.Error);
        }

        await Ok($"calibrate solve {string.Join(' ', files)} --apply");
        await Api.Steer(60, 30);
        var predictedDbi = (double)(await Api.Get("pattern"))["idealFigures"]!["directivityDbi"]!;
        Assert.Equal(predictedDbi, (double)(await Api.Get("simulator/figures"))["directivityDbi"]!, 0.15);
    }

    /// <summary>A cut that must follow its prediction.</summary>
    public async Task<CliResult> Cut(string arguments)
    {
        var result = await Ok($"calibrate pattern --frequency 2GHz {arguments}");
        Assert.Contains(result.Rows, row => row[2] < -10);
        Assert.All(result.Rows.Where(row => row[2] > -20), row => Assert.Equal(row[2], row[1], 1.0));
        Assert.Equal("safe", await Api.State());
        return result;
    }

    public async ValueTask DisposeAsync()
    {
        _analyser?.Dispose();
        await (_service?.DisposeAsync() ?? ValueTask.CompletedTask);
        _folder.Dispose();
    }
}
