using System.Globalization;
using System.Text.Json.Nodes;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;
using Beamformer.Host.Sockets;

namespace Beamformer.Host.Tests;

public sealed class PowerFigureTests : IDisposable
{
    private const string TwoBeams = """
        { "frequencyHz": 2e9, "beams": [{ "thetaDeg": 60, "phiDeg": 30 }, { "thetaDeg": 120, "phiDeg": 200, "gainDb": -6 }] }
        """;

    private const string Chain = """ "elementPowerDbm": 10, "elementGainDbi": 1, "noiseFigureDb": 3, "antennaTemperatureK": 100 """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Every_door_gives_each_beam_its_own_power()
    {
        var config = Config(Chain, """, "simulation": { "realism": "typical" } """);
        var options = new ServiceOptions
        {
            StateDirectory = _folder.PathOf("state"),
            Sockets = new SocketSettings { ScpiPort = 0 },
        };
        await using var service = await TestService.Start(ArraySetup.Load(config), options);
        await service.Api.Ok("PUT", "beam", TwoBeams);
        var arguments = $"pattern --config {config} --command {_folder.Write("beams.json", TwoBeams)}";

        var figures = (await service.Api.Get("pattern"))["figures"]!;

        double OfBeam(int beam, string key) => (double)figures["beams"]![beam]![key]!;
        Assert.Equal(6, OfBeam(0, "eirpDbm") - OfBeam(1, "eirpDbm"), 1.5);
        Assert.Equal(OfBeam(0, "eirpDbm"), (double)figures["eirpDbm"]!, 0.2);
        Assert.Equal(10 * Math.Log10(388.6), OfBeam(1, "realisedGainDbi") - OfBeam(1, "gOverTDbK"), 0.001);

        var printed = JsonNode.Parse((await CliResult.Ok($"{arguments} --json")).Out)!;
        Assert.Equal(OfBeam(1, "eirpDbm"), (double)printed["beams"]![1]!["eirpDbm"]!, 1e-6);
        Assert.Contains(FormattableString.Invariant($"EIRP {OfBeam(1, "eirpDbm"):0.00} dBm"), (await CliResult.Ok(arguments)).Out);

        using var scpi = new LineClient(service.PortOf("SCPI"));
        var replies = (await scpi.Ask("PATT:EIRP?;GAIN?;GOT?")).Split(',', ';');
        string[] keys = ["eirpDbm", "realisedGainDbi", "gOverTDbK"];
        Assert.Equal(
            keys.SelectMany(key => new[] { OfBeam(0, key), OfBeam(1, key) }),
            replies.Select(reply => double.Parse(reply, CultureInfo.InvariantCulture)),
            (a, b) => Math.Abs(a - b) < 1e-3
        );

        // No error in the emulated array can beat 92 elements in phase, 10 dBm + 1 dBi + 39.3 dB.
        var truth = await service.Api.Get("simulator/figures");
        Assert.InRange((double)truth["eirpDbm"]!, 20, 50.3);
        Assert.InRange((double)truth["realisedGainDbi"]! - (double)truth["directivityDbi"]!, -5, 1);
    }

    [Fact]
    public async Task A_lone_elements_gain_is_warned_of_and_a_bad_value_is_named()
    {
        const string beam = "--frequency 2GHz --theta 60 --phi 30";
        Assert.Contains("above the directivity", (await CliResult.Ok($"pattern --config {Config("\"elementGainDbi\": 6")} {beam}")).Error);

        var refused = await CliResult.Of($"pattern --config {Config("\"lossDb\": -2")} {beam}");
        Assert.NotEqual(0, refused.ExitCode);
        Assert.Contains(": rf.lossDb", refused.Error);
    }

    private string Config(string rf, string rest = "") =>
        _folder.Write(
            "array.json",
            $$"""
            { "version": 1, "band": { "minHz": 1.7e9, "maxHz": 2.2e9 },
              "array": { "radiusM": 0.15, "subdivisions": 3 }, "rf": { {{rf}} } {{rest}} }
            """
        );
}
