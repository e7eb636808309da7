using System.Globalization;

namespace Beamformer.EndToEnd.Tests;

/// <summary>Other people's clients, against the built program.</summary>
public sealed class SocketClientTests
{
    [Fact]
    public async Task PyVISA_steers_and_moves_weights_in_blocks()
    {
        Repository.Require(
            File.Exists("/usr/bin/python3") && Directory.Exists("/usr/lib/python3/dist-packages/pyvisa_py"),
            "python3-pyvisa-py is not installed"
        );
        using var service = RunningProgram.Serve(["--scpi-port", "0"]);
        using var api = await service.Api();
        await api.Ok("PUT", "beam", """{ "frequencyHz": 2e9, "beams": [{ "thetaDeg": 60, "phiDeg": 30, "order": 5 }] }""");
        var beam = await api.Codes("simulator/elements");
        await api.Steer(170, 0);

        var port = await service.LineStarting("SCPI on 127.0.0.1:");
        var printed = await RunningProgram.RunOther("/usr/bin/python3", "tools/clients/pyvisa_example.py", port);
        Assert.StartsWith("Beamformer,", printed[0]);
        Assert.Equal(["15.5 dBi", "0,\"No error\""], printed[1..]);
        Assert.Equal("safe", await api.State());

        // The weights that it sent are kept, so they can be latched again.
        using var scpi = new LineClient(int.Parse(port, CultureInfo.InvariantCulture));
        await scpi.Do("OUTP ON");

        // A lead of 90° is 64 codes less lag.
        Assert.Equal(beam.Select(chip => ((chip.Phase + 192) % 256, chip.Attenuation)), await api.Codes("simulator/elements"));
    }

    [Theory]
    [InlineData("0", "30", 60, 90)]
    [InlineData("90", "30", 60, 0)]
    [InlineData("270", "-10", 100, 180)]
    [InlineData("180", "150", 60, 90)]
    public async Task Rotctl_turns_the_beam_with_azimuth_clockwise_from_north(
        string azimuth,
        string elevation,
        double thetaDeg,
        double phiDeg
    )
    {
        var rotctl = Repository.Program("rotctl");
        using var service = RunningProgram.Serve(["--rotctld-port", "0"]);
        using var api = await service.Api();
        await api.Steer(thetaDeg, phiDeg);
        var expected = await api.Codes("simulator/elements");
        await api.Steer(170, 0);

        var printed = await RunningProgram.RunOther(
            "env",
            "LC_ALL=C",
            rotctl,
            "-m",
            "2",
            "-r",
            await service.LineStarting("rotctld on "),
            "--",
            "P",
            azimuth,
            elevation,
            "p"
        );
        Assert.Equal([$"{azimuth}.00", $"{elevation}.00"], printed.Where(line => line != ""));
        Assert.Equal(expected, await api.Codes("simulator/elements"));
    }

    [Fact]
    public async Task Rotctl_moves_the_beam_by_a_degree()
    {
        var rotctl = Repository.Program("rotctl");
        using var service = RunningProgram.Serve(["--rotctld-port", "0"]);
        using var api = await service.Api();
        await api.Steer(60, 0);
        var address = await service.LineStarting("rotctld on ");
        var printed = await RunningProgram.RunOther([
            "env",
            "LC_ALL=C",
            rotctl,
            "-m",
            "2",
            "-r",
            address,
            .. "M 8 50 M 32 50 p".Split(' '),
        ]);
        Assert.Equal(["88.00", "31.00"], printed.Where(line => line != ""));
        Assert.Equal(31, (double)(await api.Get("beam"))["beams"]![0]!["elevationDeg"]!, 1e-9);
    }

    [Fact]
    public async Task Lxi_reads_the_error_that_its_earlier_call_left()
    {
        var lxi = Repository.Program("lxi");
        using var service = RunningProgram.Serve(["--scpi-port", "0"]);
        using var api = await service.Api();
        var port = await service.LineStarting("SCPI on 127.0.0.1:");
        async Task<string> Call(string command) =>
            string.Concat(await RunningProgram.RunOther(lxi, "scpi", "--raw", "-a", "127.0.0.1", "-p", port, "-t", "170", command));

        Assert.Equal("1", await Call("SYST:REM;*CLS;*OPC?"));
        await Call("FREQ 2.4GHZ");

        // The service waits only so long for the call before, which a loaded machine may exceed.
        await Eventually.True(async () => await Call("*STB?") == "4", "the error is queued");
        Assert.Equal("16", await Call("*ESR?"));
        Assert.StartsWith("-222,", await Call("SYST:ERR?"));
        await Eventually.True(async () => await Call("SYST:ERR?") == "0,\"No error\"", "the queue is empty");
        Assert.Equal("safe", await api.State());
    }

    [Fact]
    public async Task The_ports_are_announced_first_and_clients_do_not_hold_up_the_shutdown()
    {
        using var service = RunningProgram.Serve(["--scpi-port", "0", "--rotctld-port", "0"]);
        await service.LineStarting("Listening on ");
        Assert.Equal(["SCPI", "rotctld", "Listening"], service.Out.Where(line => line.Contains(" on ")).Select(line => line.Split(' ')[0]));
        using var stalled = new LineClient(int.Parse(await service.LineStarting("SCPI on 127.0.0.1:"), CultureInfo.InvariantCulture));
        await stalled.Do("OUTP ON");
        stalled.Send(string.Concat(Enumerable.Repeat("WEIG:LATC?\n", 3000)));
        await service.Signal("TERM");
        Assert.Equal(0, await service.ExitCode());
    }

    [Fact]
    public async Task A_short_soak_passes()
    {
        var printed = await RunningProgram.RunOther(
            Path.Combine(
                Repository.PathOf("tools/Soak"),
                Path.GetRelativePath(Repository.PathOf("tests/Beamformer.EndToEnd.Tests"), AppContext.BaseDirectory),
                "Soak"
            ),
            "--commands",
            "8000"
        );
        Assert.All(["wrong frames: 0", "hangs: 0", "link faults, Cut: 4", "PASSED"], line => Assert.Contains(line, printed));
    }
}
