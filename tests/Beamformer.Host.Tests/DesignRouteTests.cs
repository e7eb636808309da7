using System.Net;
using System.Text.Json.Nodes;
using Beamformer.Host.Control;

namespace Beamformer.Host.Tests;

public sealed class DesignRouteTests
{
    private const string QuickSettings = """{ "stepDeg": 45, "frequencies": 2, "trials": 20 }""";

    [Fact]
    public async Task A_design_and_the_own_array_are_assessed_while_the_live_beam_stays_as_it_is()
    {
        await using var service = await TestService.Start();
        await service.Api.Ok("PUT", "elements/5", """{ "enabled": false }""");
        await service.Api.Steer(60, 30);
        var sequence = (long)(await service.Api.Get("status"))["sequence"]!;

        var design = await service.Api.Ok("POST", "design", """{ "band": { "minHz": 9e9, "maxHz": 10e9 }, "directivityDbi": 13 }""");
        var designed = (await service.Api.Ok("POST", "assess", Request((string?)design["configuration"])))["assessment"]!;
        var own = (await service.Api.Ok("POST", "assess", Request(configuration: null)))["assessment"]!;
        Assert.Equal(42, (int)designed["elements"]!);
        Assert.InRange((double)designed["coverage"]!["worstDbi"]!, 12.9, 15);
        Assert.Equal(91, (int)own["elements"]!);
        Assert.Equal(sequence, (long)(await service.Api.Get("status"))["sequence"]!);
    }

    [Theory]
    [InlineData("'array':{'radiusM':0.1,'positionsFile':'@'}", "positionsFile")]
    [InlineData("'array':{'radiusM':0.1,'subdivisions':1,'couplingFile':'@'}", "couplingFile")]
    [InlineData("'array':{'radiusM':0.1,'subdivisions':1,'element':{'model':'file','file':'@'}}", "element.file")]
    [InlineData("'array':{'radiusM':0.1,'subdivisions':1,'element':{'model':'embedded','files':'@{n}'}}", "element.files")]
    [InlineData("'array':{'radiusM':0.1,'subdivisions':1},'stateTables':{'generic-phase-8':'@'}", "stateTables")]
    public async Task An_uploaded_configuration_may_name_no_file(string keys, string place)
    {
        using var folder = new ScratchFolder();
        var path = folder.Write("positions.csv", "x,y,z\n0.1,0,0\n0,0.1,0\n0,0,0.1\n").Replace('\\', '/');
        var configuration = $"{{'version':1,'band':{{'minHz':1e9,'maxHz':2e9}},{keys}}}".Replace('\'', '"').Replace("@", path);
        await using var service = await TestService.Start();
        var (status, problem) = await service.Api.Send("POST", "assess", Request(configuration));
        Assert.Equal(HttpStatusCode.BadRequest, status);
        Assert.Contains("may not name files", (string?)problem["detail"]);
        Assert.Contains(place, (string?)problem["detail"]);
    }

    [Fact]
    public async Task What_is_too_large_is_refused()
    {
        const string Huge = """{ "version": 1, "band": { "minHz": 1e9, "maxHz": 2e9 }, "array": { "radiusM": 1, "subdivisions": 45 } }""";
        const string Wide = """{ "version": 1, "band": { "minHz": 1e9, "maxHz": 30e9 }, "array": { "radiusM": 1, "subdivisions": 2 } }""";
        await using var service = await TestService.Start();
        async Task<string?> Refusal(string body) => (string?)(await service.Api.Send("POST", "assess", body)).Body["detail"];

        Assert.Contains("assesses up to 20000", await Refusal(Request(Huge)));
        Assert.Contains("over 64 wavelengths", await Refusal(Request(Wide)));
        Assert.Contains("trials: 20000 is out of range", await Refusal("""{ "settings": { "trials": 20000 } }"""));
    }

    [Fact]
    public async Task A_long_job_shows_progress_leaves_a_thread_for_views_and_stops_when_its_client_leaves()
    {
        await using var service = await TestService.Start();
        await service.Api.Steer(60, 30);
        using var leaving = new CancellationTokenSource();
        Task Start() =>
            service.Api.Http.PostAsync("assess", new StringContent("""{"settings":{"stepDeg":2,"frequencies":101}}"""), leaving.Token);
        Task[] jobs = [Start(), Start()];

        await Eventually.True(async () => (double?)(await service.Api.Get("design/progress"))["fraction"] > 0, "the job has begun");
        await service.Api.Get("pattern");
        Assert.Equal(0, service.Get<SolverQueue>().WaitingIn(Lane.Analysis));
        Assert.DoesNotContain(jobs, job => job.IsCompleted);

        await leaving.CancelAsync();
        await Assert.ThrowsAnyAsync<OperationCanceledException>(() => Task.WhenAll(jobs));
        await Eventually.True(async () => !(bool)(await service.Api.Get("design/progress"))["running"]!, "the job has stopped");
        await service.Api.Ok("POST", "assess", Request(configuration: null));
    }

    private static string Request(string? configuration)
    {
        var request = new JsonObject { ["settings"] = JsonNode.Parse(QuickSettings) };
        if (configuration is not null)
        {
            request["configuration"] = configuration;
        }

        return request.ToJsonString();
    }
}
