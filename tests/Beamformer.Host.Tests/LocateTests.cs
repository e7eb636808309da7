using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json.Nodes;
using Beamformer.Dsp.Geometry;
using Beamformer.Host.Configuration;

namespace Beamformer.Host.Tests;

public sealed class LocateTests : IDisposable
{
    private static readonly SimulatedRecording Scene = new(
        [.. ArraySetup.Load(null).Array.PositionsM.Select(position => (position.X, position.Y, position.Z))],
        new(120, 200, 0, -6),
        new(60, 30, 1)
    );

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Theory]
    [InlineData("")]
    [InlineData(" --method beamScan")]
    [InlineData(" --method mvdr")]
    [InlineData(" --method music")]
    public async Task The_measured_recording_is_located(string options)
    {
        File.CreateSymbolicLink(_folder.PathOf("positions.csv"), Repository.Shared("data/public/recordings/cardioid-sphere-86.csv"));
        var config = _folder.Write(
            "array.json",
            """{ "version": 1, "band": { "minHz": 8e8, "maxHz": 9e8 }, "array": { "radiusM": 0.25, "positionsFile": "positions.csv" } }"""
        );
        var result = await CliResult.Ok(
            $"locate --config {config} {Repository.Shared("data/public/recordings/one-source.sigmf-meta")} --json{options}"
        );
        TestContext.Current.TestOutputHelper!.WriteLine(result.Out);
        AssertAt(Assert.Single(JsonNode.Parse(result.Out)!["sources"]!.AsArray())!, 90, 180, 5);
    }

    [Fact]
    public async Task A_collection_is_located_plotted_and_inspected()
    {
        foreach (var (index, channel) in Scene.Channels().Index())
        {
            _folder.Write($"c{index}.sigmf-meta", Scene.Meta(1));
            File.WriteAllBytes(_folder.PathOf($"c{index}.sigmf-data"), SimulatedRecording.Bytes(channel));
        }

        var streams = string.Join(',', Enumerable.Range(0, 92).Select(index => $$"""{ "name": "c{{index}}" }"""));
        var path = _folder.Write("all.sigmf-collection", $$"""{ "collection": { "core:streams": [{{streams}}] } }""");
        var answer = JsonNode.Parse((await CliResult.Ok($"locate {path} --json --plot {_folder.PathOf("map.png")}")).Out)!;
        AssertAt(answer["sources"]![0]!, 60, 30);
        Assert.Equal(60, (double)answer["sources"]![0]!["azimuthDeg"]!, 0.2);
        Assert.Equal("PNG"u8.ToArray(), File.ReadAllBytes(_folder.PathOf("map.png"))[1..4]);
        Assert.Matches(@"Channels +92\s+Frames +200", (await CliResult.Ok($"inspect {path}")).Out);
    }

    [Fact]
    public async Task Sources_become_a_beam_or_nulls_but_nulls_never_key_a_safe_array()
    {
        await using var service = await TestService.Start();
        File.WriteAllBytes(_folder.PathOf("a.sigmf-data"), Scene.Data());
        var locate = $"locate {_folder.Write("a.sigmf-meta", Scene.Meta())} --url {service.Api.Url}";
        await CliResult.Ok($"{locate} --steer");
        AssertAt((await service.Api.Get("beam"))["beams"]![0]!, 60, 30);

        await service.Api.Steer(10, 100);
        await CliResult.Ok($"{locate} --null");
        await CliResult.Ok($"{locate} --null");
        var beam = await service.Api.Get("beam");
        AssertAt(beam["beams"]![0]!, 10, 100);
        Assert.Collection(beam["nulls"]!.AsArray(), first => AssertAt(first!, 60, 30), second => AssertAt(second!, 120, 200));

        await service.Api.Ok("POST", "safe");
        Assert.Equal(1, (await CliResult.Of($"{locate} --null")).ExitCode);
        Assert.Equal("safe", await service.Api.State());
    }

    [Fact]
    public async Task An_upload_gets_its_sources_and_a_map()
    {
        await using var service = await TestService.Start();
        var (status, answer) = await Upload(service, "?sources=2&method=mvdr", Scene.Data());
        Assert.Equal((HttpStatusCode.OK, "mvdr"), (status, (string?)answer["method"]));
        AssertAt(answer["sources"]![1]!, 120, 200);
        var (steps, levels) = ((int)answer["map"]!["thetaSteps"]!, Convert.FromBase64String((string)answer["map"]!["levels"]!));
        Assert.Equal((steps + 1) * 2 * steps, levels.Length);
        var (row, column) = Math.DivRem(Array.IndexOf(levels, (byte)0), 2 * steps);
        Assert.Contains(answer["sources"]!.AsArray(), source =>
            DirectionOf(source!).AngleToDeg(Direction.FromAngles(180.0 * row / steps, 180.0 * column / steps)) < 3
        );

        Assert.Contains("not among the uploaded files", (string)(await Upload(service, "", null)).Body["detail"]!);
        Assert.Equal(HttpStatusCode.BadRequest, (await Upload(service, "?method=esprit", [])).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await service.Api.Send("POST", "locate", "{}")).Status);
    }

    [Fact]
    public async Task One_upload_runs_at_a_time_and_a_dropped_one_frees_the_service()
    {
        await using var service = await TestService.Start();
        using (var stalled = new TcpClient("127.0.0.1", new Uri(service.Api.Url).Port))
        {
            // The service asks for the body only once the request has its turn.
            stalled
                .GetStream()
                .Write(
                    "POST /api/v1/locate HTTP/1.1\r\nHost: 127.0.0.1\r\nExpect: 100-continue\r\nContent-Type: multipart/form-data; boundary=b\r\nContent-Length: 99999999\r\n\r\n"u8
                );
            using var reader = new StreamReader(stalled.GetStream());
            Assert.Contains("100", await reader.ReadLineAsync(TestContext.Current.CancellationToken));
            stalled
                .GetStream()
                .Write(
                    Encoding.ASCII.GetBytes("--b\r\nContent-Disposition: form-data; name=f; filename=a\r\n\r\n" + new string('x', 50_000))
                );
            Assert.Equal(HttpStatusCode.Conflict, (await Upload(service, "", [])).Status);
            await service.Api.Ok("POST", "safe");
        }

        await Eventually.True(async () => (await Upload(service, "", [])).Status == HttpStatusCode.BadRequest, "the next upload is taken");
    }

    private static async Task<(HttpStatusCode Status, JsonNode Body)> Upload(TestService service, string query, byte[]? data)
    {
        using var form = new MultipartFormDataContent { { new StringContent(Scene.Meta()), "meta", "a.sigmf-meta" } };
        if (data is not null)
        {
            form.Add(new ByteArrayContent(data), "data", "a.sigmf-data");
        }

        using var response = await service.Api.Http.PostAsync($"locate{query}", form);
        return (response.StatusCode, JsonNode.Parse(await response.Content.ReadAsStringAsync())!);
    }

    private static Direction DirectionOf(JsonNode node) => Direction.FromAngles((double)node["thetaDeg"]!, (double)node["phiDeg"]!);

    private static void AssertAt(JsonNode node, double thetaDeg, double phiDeg, double toleranceDeg = 0.2) =>
        Assert.InRange(DirectionOf(node).AngleToDeg(Direction.FromAngles(thetaDeg, phiDeg)), 0, toleranceDeg);
}
