using Generated.TextJson;

namespace Beamformer.EndToEnd.Tests.Clients;

/// <summary>NSwag's client for System.Text.Json, with the one setting that the manual asks for.</summary>
public sealed class NSwagTextJsonTests
{
    [Fact]
    public async Task It_steers_and_runs_a_scan_that_ends()
    {
        var stop = TestContext.Current.CancellationToken;
        using var service = RunningProgram.Serve([]);
        using var plain = await service.Api();
        var client = new Client(plain.Http) { BaseUrl = plain.Url };
        var command = new BeamCommand { FrequencyHz = 2e9, Beams = [new Beam { Kind = BeamKind.MaxGain, ThetaDeg = 60 }] };
        await client.PutBeamAsync(null, command, stop);
        Assert.Equal(60, (await client.GetSimulatorFiguresAsync(stop)).PeakThetaDeg, 1.0);

        await client.PutScanAsync(
            new ScanRequest
            {
                Hops = new HopsRequest { Command = command, FrequenciesHz = [1.8e9, 1.9e9] },
            },
            stop
        );
        await plain.UntilState("active");
        var report = await client.GetScanAsync(stop);
        Assert.Equal((ScanOutcome.Finished, 2), (report.Outcome, report.StepsDone));
    }
}
