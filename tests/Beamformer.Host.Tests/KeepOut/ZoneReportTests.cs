using System.Globalization;
using System.Text.Json.Nodes;
using Beamformer.Host.Serving;
using Beamformer.Host.Sockets;

namespace Beamformer.Host.Tests.KeepOut;

public sealed class ZoneReportTests : IDisposable
{
    private const string BeamFlags = "--frequency 2GHz --kind maxGain --az 300 --el 50";

    private readonly ScratchFolder _folder = new();

    private string Config => _folder.Write("array.json", ZonedArray.Text($"{ZonedArray.Ground}, {ZonedArray.Office}"));

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task Outlines_are_in_the_arrays_frame()
    {
        await using var service = await TestService.Start(ZonedArray.Setup());
        var zones = (await service.Api.Get("array"))["keepOut"]!;
        Assert.All(zones[0]!["outline"]!.AsArray(), point => Assert.Equal(100, (double)point!["thetaDeg"]!, 0.001));

        // With +y to the east, azimuth 120° is φ = 60°.
        var axis = double.DegreesToRadians(80);
        Assert.InRange(zones[1]!["outline"]!.AsArray().Count, 90, 100);
        Assert.All(zones[1]!["outline"]!.AsArray(), point =>
        {
            var theta = double.DegreesToRadians((double)point!["thetaDeg"]!);
            var turn = double.DegreesToRadians((double)point["phiDeg"]! - 60);
            var cosine = (Math.Cos(theta) * Math.Cos(axis)) + (Math.Sin(theta) * Math.Sin(axis) * Math.Cos(turn));
            Assert.Equal(15, double.RadiansToDegrees(Math.Acos(cosine)), 0.002);
        });
    }

    [Fact]
    public async Task Every_door_gives_the_same_levels()
    {
        await using var service = await TestService.Start(
            ZonedArray.Setup(),
            new ServiceOptions { Sockets = new SocketSettings { ScpiPort = 0 } }
        );
        var steered = await CliResult.Ok($"steer {BeamFlags} --url {service.Api.Url}");
        var pattern = await service.Api.Get("pattern");
        var office = pattern["zones"]![1]!;
        var marginDb = (double)office["marginDb"]!;
        Assert.InRange(marginDb, 0, 10 - (double)office["eirpDbm"]!);
        Assert.Equal((double)pattern["figures"]!["eirpDbm"]! + (double)office["levelDb"]!, (double)office["eirpDbm"]!, 0.1);

        var line = FormattableString.Invariant($@"Zone office +margin {marginDb:0.0} dB");
        Assert.Matches(line, steered.Out);
        Assert.Matches(line, (await CliResult.Ok($"pattern --config {Config} {BeamFlags} --plot {_folder.PathOf("beam.png")}")).Out);
        Assert.Matches(line, (await CliResult.Ok($"weights --config {Config} {BeamFlags}")).Error);

        using var scpi = new LineClient(service.PortOf("SCPI"));
        Assert.Equal("2;\"office\";9.91E37,10", await scpi.Ask("ZONE:COUN?;:ZONE2:NAME?;:ZONE2:LIM?"));
        Assert.Equal(marginDb, Numbers(await scpi.Ask("PATT:ZONE2:MARG?"))[0], 1e-6);
        Assert.Equal((double)office["eirpDbm"]!, Numbers(await scpi.Ask("PATT:ZONE2:LEV?"))[1], 1e-6);
        Assert.Equal((double)pattern["zoneCost"]!["eirpDb"]!, Numbers(await scpi.Ask("PATT:ZONE:COST?"))[1], 1e-6);
        Assert.StartsWith("-114", await scpi.Ask("ZONE3:NAME?\nSYST:ERR?"));
    }

    [Fact]
    public async Task The_cost_is_what_the_same_array_without_zones_would_have_more()
    {
        const string LowBeam = "--frequency 2GHz --kind maxGain --az 120 --el 55";
        var free = _folder.Write("free.json", ZonedArray.Text(zones: ""));
        var without = JsonNode.Parse((await CliResult.Ok($"pattern --config {free} {LowBeam} --json")).Out)!;
        var held = JsonNode.Parse((await CliResult.Ok($"pattern --config {Config} {LowBeam} --json")).Out)!;
        var lostDb = (double)without["beams"]![0]!["eirpDbm"]! - (double)held["beams"]![0]!["eirpDbm"]!;
        Assert.InRange(lostDb, 0.1, 10);
        Assert.Equal(lostDb, (double)held["zoneCost"]!["eirpDb"]!, 0.02);
        Assert.Empty(without["zones"]!.AsArray());
    }

    [Fact]
    public async Task Assessing_and_the_band_say_that_they_leave_the_zones_out()
    {
        var assessed = await CliResult.Ok($"assess --config {Config} --step 30 --frequencies 2 --trials 10");
        Assert.Contains("The keep-out zones are left out", assessed.Error);
        Assert.DoesNotContain("radiates nothing", assessed.Error);

        await using var service = await TestService.Start(ZonedArray.Setup());
        await service.Api.Ok("PUT", "beam", ZonedArray.Beam);
        Assert.Contains("The other curves leave the zones out", (string)(await service.Api.Get("band"))["notes"]![0]!);
    }

    private static double[] Numbers(string reply) =>
        Array.ConvertAll(reply.Split(','), cell => double.Parse(cell, CultureInfo.InvariantCulture));
}
