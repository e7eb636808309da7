namespace Beamformer.EndToEnd.Tests;

public sealed class KilledServiceTests
{
    [Fact]
    public async Task A_survey_says_that_the_service_went_away_and_how_to_resume()
    {
        const string Survey = "calibrate survey --vna sim:// --positioner sim://?speedDegPerS=0.01 --frequency 2GHz --distance 2";
        using var service = RunningProgram.Serve([]);
        using var api = await service.Api();
        using var survey = RunningProgram.Start($"{Survey} --url {api.Url}".Split(' '));
        await Eventually.True(() => survey.Error.Any(line => line.StartsWith("The plan has", StringComparison.Ordinal)), "the survey runs");

        service.Kill();
        Assert.Equal(1, await survey.ExitCode());
        Assert.Matches("went away.*The readings so far are kept. Run the same command again to resume.$", survey.Error.Last());
    }
}
