using System.Globalization;
using System.Net;
using System.Text.RegularExpressions;
using Beamformer.Hardware;
using Beamformer.Hardware.Controller;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Tests;

/// <summary>A busy machine only adds to a delay, so these tests ask for at least the delay that they put in.</summary>
public class LinkLatencyTests
{
    private const int DelayUs = 16_000;

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task Late_replies_show_in_the_status_and_refuse_a_dwell_that_the_wires_alone_would_allow(bool stored)
    {
        using var cable = new PtyCable { ToHost = Delayed };
        var setup = ArraySetup.Parse(Configuration(cable.HostPath), "late.json");
        using var channel = SerialPorts.Open(cable.DevicePath, 1_000_000, dtr: false);
        using var stop = new CancellationTokenSource();
        var chips = new Simulator(setup.Wiring, setup.Wiring.Links);
        var server = new ControllerServer(new EmulatedController(chips.BusOf("rack"), () => { }));
        var serving = Task.Factory.StartNew(() => server.Serve(channel, stop.Token), TaskCreationOptions.LongRunning);
        try
        {
            await using var service = await TestService.Start(setup);
            var link = (await service.Api.Get("status"))["links"]![0]!;

            // A request and its reply would take under 1 ms on a real line, which a pty does not spend.
            Assert.True((double)link["latencyUs"]! >= DelayUs - 1000);
            Assert.InRange((double)link["maxUpdateRateHz"]!, 0, 1e6 / (DelayUs - 1000));
            Assert.Contains("µs late, so at most", (await CliResult.Ok($"status --url {service.Api.Url}")).Out);

            var (status, problem) = await service.Api.Send("PUT", "scan", Scan(dwellUs: 1000, stored));
            Assert.Equal((HttpStatusCode.BadRequest, "dwellUs"), (status, (string)problem["place"]!));
            var shortest = Regex.Match((string)problem["detail"]!, "the shortest possible is ([0-9]+) µs. Each reply on link \"rack\"");
            Assert.True(int.Parse(shortest.Groups[1].Value, CultureInfo.InvariantCulture) >= DelayUs - 1000);
            await service.Api.Ok("PUT", "scan", Scan(dwellUs: 3_600_000_000, stored));
        }
        finally
        {
            await stop.CancelAsync();
            await serving;
        }
    }

    [Fact]
    public async Task A_simulated_controller_has_no_latency()
    {
        await using var service = await TestService.Start(ArraySetup.Parse(Configuration("unopened"), "f.json"), new() { Simulate = true });
        Assert.Null((await service.Api.Get("status"))["links"]![0]!["latencyUs"]);
        await service.Api.Ok("PUT", "scan", Scan(dwellUs: 1000, stored: false));
    }

    [Theory]
    [InlineData("hw-config/serial-92.json", "a frame needs 3 replies, so on one at most 81 Hz")]
    [InlineData("tests/Beamformer.Hardware.Tests/Samples/0.1.0/serial-92.json", "a frame needs 2 replies, so on one at most 122 Hz")]
    public async Task Check_says_what_its_computed_rate_assumes(string file, string onUno)
    {
        var result = await CliResult.Ok($"check --config {Repository.PathOf(file)} --simulate");
        Assert.Contains("That assumes that controllers answer at once.", result.Out);
        Assert.Contains(onUno, result.Out);
    }

    private static byte[] Delayed(byte[] bytes)
    {
        Thread.Sleep(TimeSpan.FromMicroseconds(DelayUs));
        return bytes;
    }

    private static string Scan(long dwellUs, bool stored) =>
        $$"""{ "steps": [{{ApiClient.Pencil(10, 10)}}], "dwellUs": {{dwellUs}}, "stored": {{(stored ? "true" : "false")}} }""";

    private static string Configuration(string port) =>
        $$"""
            {
              "version": 1, "band": { "minHz": 1.7e9, "maxHz": 2.2e9 }, "array": { "radiusM": 0.05, "subdivisions": 1 },
              "links": { "rack": { "kind": "serial", "port": "{{port}}", "watchdogMs": 0, "timeoutMs": 60000, "bootMs": 60000 } },
              "banks": [{ "link": "rack", "parts": ["generic-phase-8", "generic-attenuator-7"], "elements": "all" }]
            }
            """;
}
