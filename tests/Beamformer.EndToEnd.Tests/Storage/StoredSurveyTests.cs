namespace Beamformer.EndToEnd.Tests.Storage;

/// <summary>Today's program opens a survey of version 1. If this fails, mend the program and never the sample.</summary>
public sealed class StoredSurveyTests : IDisposable
{
    private readonly ScratchFolder _copy = new();

    public void Dispose() => _copy.Dispose();

    // The file holds no codes, so it solves, alone or with new readings, only while the plan makes the same ones as it did.
    [Fact]
    public async Task A_survey_that_a_crash_cut_short_solves_and_resumes_to_the_errors_that_were_simulated()
    {
        StoredSamples.CopyTo(_copy, "survey-1");
        using var program = RunningProgram.Serve([
            "--config",
            _copy.PathOf("array.json"),
            "--simulate",
            "--state-dir",
            _copy.PathOf("state"),
        ]);
        using var api = await program.Api();
        var survey = Assert.Single((await api.Get("surveys"))["surveys"]!.AsArray())!;
        Assert.Equal((6, 162, 216), ((int)survey["placingsDone"]!, (int)survey["done"]!, (int)survey["total"]!));

        string[][] jobs =
        [
            ["--solve"],
            ["--vna", "sim://", "--resume"],
        ];
        foreach (var job in jobs)
        {
            await RunningProgram.Run(["calibrate", "survey", .. job, (string)survey["id"]!, "--apply", "--url", api.Url]);
            await api.Steer(60, 30);
            var idealDbi = (double)(await api.Get("pattern"))["idealFigures"]!["directivityDbi"]!;
            Assert.Equal(idealDbi, (double)(await api.Get("simulator/figures"))["directivityDbi"]!, 0.2);
        }

        Assert.Equal(216, (int)Assert.Single((await api.Get("surveys"))["surveys"]!.AsArray())!["done"]!);
    }
}
