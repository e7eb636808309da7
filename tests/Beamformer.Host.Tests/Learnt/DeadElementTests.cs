using System.Text.Json.Nodes;
using Beamformer.Host.Configuration;
using Beamformer.Host.Serving;

namespace Beamformer.Host.Tests.Learnt;

public sealed class DeadElementTests : IDisposable
{
    private const string Config = """
        { "version": 1, "band": { "minHz": 2e9, "maxHz": 2e9 }, "array": { "radiusM": 0.1, "subdivisions": 2 },
          "simulation": { "gainErrorDb": 1, "phaseErrorDeg": 180, "noiseDb": -100, "deadElements": [17] } }
        """;

    private readonly ScratchFolder _folder = new();

    public void Dispose() => _folder.Dispose();

    [Fact]
    public async Task A_dead_element_does_not_leak_into_a_null_and_a_disabled_one_does()
    {
        await using (var service = await Start())
        {
            var files = new List<string>();
            foreach (var probe in (await Calibrate(service, "positions")).Out.Trim().Split('\n')[1..])
            {
                files.Add(_folder.PathOf($"probe-{files.Count}.jsonl"));
                await Calibrate(service, $"measure --vna sim:// --probe {probe} --frequency 2GHz --out {files[^1]}");
            }

            await Calibrate(service, $"solve {string.Join(' ', files)} --apply --disable-dead");
            await service.Api.Ok("PUT", "elements/18", """{ "enabled": false }""");
            Assert.InRange(await MeasuredNullDb(service), -300, -70);
        }

        RewriteAsVersion1();
        await using var again = await Start();
        Assert.Equal(1, (int)(await again.Api.Get("calibrations/1"))["version"]!);
        Assert.InRange(await MeasuredNullDb(again), -300, -70);
    }

    private static Task<CliResult> Calibrate(TestService service, string arguments) =>
        CliResult.Ok($"calibrate {arguments} --url {service.Api.Url}");

    /// <summary>The null is straight ahead of the dead element, where a leak of either would stand at about −55 dB.</summary>
    private static async Task<double> MeasuredNullDb(TestService service)
    {
        var ahead = service.Controller.Snapshot.Setup.Array.Normals[17];
        var beam = FormattableString.Invariant(
            $"--kind maxGain --theta {ahead.ThetaDeg + 60} --phi {ahead.PhiDeg} --null {ahead.ThetaDeg},{ahead.PhiDeg}"
        );
        var rows = (await Calibrate(service, $"pattern --vna sim:// --frequency 2GHz {beam} --span 120 --step 30")).Rows;
        var measuredDb = rows.Single(row => row[0] == -60)[1];
        TestContext.Current.TestOutputHelper!.WriteLine($"The bench measures {measuredDb} dB.");
        return measuredDb;
    }

    private void RewriteAsVersion1()
    {
        var path = Directory.GetFiles(_folder.Root, "0001.json", SearchOption.AllDirectories).Single();
        var file = JsonNode.Parse(File.ReadAllText(path))!.AsObject();
        file["version"] = 1;
        file.Remove("learntOn");
        foreach (var key in new[] { "accuracy", "learnt", "chips" })
        {
            file["result"]!.AsObject().Remove(key);
        }

        File.WriteAllText(path, file.ToJsonString());
    }

    private Task<TestService> Start() =>
        TestService.Start(ArraySetup.Parse(Config, "a.json"), new ServiceOptions { StateDirectory = _folder.PathOf("state") });
}
