using System.Globalization;

namespace Beamformer.EndToEnd.Tests;

public sealed class SpiBenchTests
{
    private static readonly string[] Config = ["--config", "hw-config/bench-12-spi.json"];
    private static readonly string[] Beam = ["--frequency", "2GHz", "--theta", "110", "--phi", "250"];

    [Theory]
    [InlineData("TERM")]
    [InlineData("INT")]
    public async Task The_bytes_on_the_bus_are_safe_then_the_beam_then_safe_again(string signal)
    {
        using var tap = new SpidevTap();
        await tap.InstallGpio();
        using var service = RunningProgram.Serve(Config, tap.Wrapper);
        using var api = await service.Api();
        Assert.All(tap.DecodeBench(), chip => Assert.Equal((0, 63), chip));

        await RunningProgram.Run(["steer", "--url", api.Url, .. Beam]);
        var chips = tap.DecodeBench();
        Assert.Equal(Numbers(await RunningProgram.Run(["weights", .. Config, .. Beam])).Select(row => ((int)row[3], (int)row[4])), chips);
        Assert.Equal(await api.Codes(), chips);
        Assert.All(tap.Transfers, transfer => Assert.Equal(("0", "1000000"), (transfer.Mode, transfer.ClockHz)));

        var positions = Numbers(await RunningProgram.Run(["geometry", .. Config]));
        var peak = Enumerable
            .Range(0, 181 * 360)
            .Select(cell => (ThetaDeg: cell / 360, PhiDeg: cell % 360))
            .MaxBy(at => Field(positions, chips, at.ThetaDeg, at.PhiDeg));
        Assert.InRange(peak.ThetaDeg, 107, 113);
        Assert.InRange(peak.PhiDeg, 247, 253);

        await service.Signal(signal);
        Assert.Equal(0, await service.ExitCode());
        Assert.All(tap.DecodeBench(), chip => Assert.Equal(63, chip.Attenuation));
    }

    [Fact]
    public async Task The_released_bench_still_runs_with_no_pins()
    {
        using var tap = new SpidevTap();
        using var service = RunningProgram.Serve(
            ["--config", "tests/Beamformer.Hardware.Tests/Samples/0.1.0/bench-12-spi.json"],
            tap.Wrapper
        );
        using var api = await service.Api();
        await api.Steer(110, 250);
        Assert.Equal(await api.Codes(), tap.DecodeReleasedBench());
        await api.Ok("POST", "safe");
        Assert.All(tap.DecodeReleasedBench(), chip => Assert.Equal((0, 63), chip));
    }

    [Fact]
    public async Task A_second_service_on_the_same_port_fails_without_touching_its_hardware()
    {
        using var first = RunningProgram.Serve([]);
        using var api = await first.Api();
        using var tap = new SpidevTap();
        using var second = new RunningProgram([.. tap.Wrapper, RunningProgram.Beamformer, "serve", "--urls", api.Url, .. Config]);
        Assert.Equal(1, await second.ExitCode());
        Assert.StartsWith("error: Cannot listen", Assert.Single(second.Error));
        Assert.Empty(tap.Transfers);
    }

    private static double[][] Numbers(string[] csv) =>
        [.. csv.Skip(1).Select(line => line.Split(',').Select(cell => double.Parse(cell, CultureInfo.InvariantCulture)).ToArray())];

    private static double Field(double[][] positions, (int Phase, int Attenuation)[] chips, double thetaDeg, double phiDeg)
    {
        var ((sinTheta, cosTheta), (sinPhi, cosPhi)) = (double.SinCosPi(thetaDeg / 180), double.SinCosPi(phiDeg / 180));
        return positions
            .Zip(chips)
            .Aggregate(Complex.Zero, (sum, pair) =>
            {
                var (r, chip) = pair;
                var alongM = (r[1] * sinTheta * cosPhi) + (r[2] * sinTheta * sinPhi) + (r[3] * cosTheta);
                var phaseRad = (Math.Tau * 2e9 / 299792458 * alongM) - (Math.Tau * chip.Phase / 256);
                return sum + Complex.FromPolarCoordinates(Math.Pow(10, -0.5 * chip.Attenuation / 20) * (1 + (alongM / 0.05)), phaseRad);
            })
            .Magnitude;
    }
}
