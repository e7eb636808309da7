using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Tests;

public class MonitoringTests
{
    [Fact]
    public async Task The_journal_says_who_did_what_across_a_restart_and_stays_bounded()
    {
        using var state = new ScratchFolder();
        var options = new ServiceOptions { StateDirectory = state.Root };
        await using (var first = await TestService.Start(options: options))
        {
            await CliResult.Ok($"steer --url {first.Api.Url} --frequency 2GHz --az 120 --el 10");
        }

        await using var service = await TestService.Start(options: options);
        await service.Api.Ok("PUT", "elements/7", """{ "enabled": false }""");
        Assert.Equal(
            [
                "command line 127.0.0.1: frame 2, transmit at 2 GHz: pencil to azimuth 120°, elevation 10°",
                "shutdown: safe",
                "HTTP 127.0.0.1: disabled element 7",
            ],
            (await CliResult.Ok($"journal --url {service.Api.Url}")).Out.TrimEnd().Split('\n').Select(line => line[26..])
        );

        for (var count = 0; count < 2 * Journal.MaxEntries; count++)
        {
            service.Get<Storage.Journal>().Record("test", new string('x', 1000));
        }

        var entries = (await service.Api.Get($"journal?count={Journal.MaxEntries}"))["entries"]!.AsArray();
        Assert.Equal(
            (5004, 10_003, 401),
            ((int)entries[0]!["number"]!, (int)entries[^1]!["number"]!, ((string)entries[0]!["what"]!).Length)
        );
    }

    [Fact]
    public async Task Metrics_follow_updates_temperatures_and_a_link_that_fails()
    {
        var setup = ArraySetup.Load(Repository.PathOf("hw-config/xband-42-adar1000.json"));
        await using var service = await TestService.Start(setup, new ServiceOptions { Simulate = true });
        var link = setup.Wiring.Links[0].Name;
        Task<string> Metrics() => service.Api.Http.GetStringAsync("/metrics");

        await service.Api.Steer(10, 10, setup.File.Band.MinHz);
        var healthy = await Metrics();
        Assert.Contains("beamformer_update_seconds_count{stage=\"latch\"} 1\n", healthy);
        Assert.Contains("beamformer_state{state=\"active\"} 1\n", healthy);
        Assert.Contains($"beamformer_link_retries_total{{link=\"{link}\"}} 0\n", healthy);
        Assert.Contains("beamformer_scan_late_steps_total 0\n", healthy);
        Assert.Contains($"beamformer_chip_temperature_celsius{{link=\"{link}\",select=\"0\",chip=\"0\"}} ", healthy);

        service.Controller.Simulator!.Disconnect(link);
        await service.Api.Send("POST", "safe");
        var faulted = await Metrics();
        Assert.Contains($"beamformer_link_up{{link=\"{link}\"}} 0\n", faulted);
        Assert.DoesNotContain("beamformer_chip_temperature_celsius{", faulted);
    }
}
