using System.Net;

namespace Beamformer.Host.Tests;

public class ApiTests
{
    [Fact]
    public async Task A_beam_sent_with_ifActive_moves_a_beam_but_never_undoes_safe()
    {
        await using var service = await TestService.Start();
        await service.Api.Steer(10, 0);
        await service.Api.Ok("PUT", "beam?ifActive=true", ApiClient.Pencil(20, 0));
        await service.Api.Ok("POST", "safe");
        Assert.Equal(HttpStatusCode.Conflict, (await service.Api.Send("PUT", "beam?ifActive=true", ApiClient.Pencil(30, 0))).Status);
        Assert.Equal("safe", await service.Api.State());
        Assert.Equal(20, (double)(await service.Api.Get("beam"))["beams"]![0]!["thetaDeg"]!);
    }

    [Fact]
    public async Task The_service_starts_safe_steers_and_goes_safe()
    {
        await using var service = await TestService.Start();
        var api = service.Api;
        Assert.Equal("safe", await api.State());
        Assert.All(await api.Codes("simulator/elements"), codes => Assert.Equal(127, codes.Attenuation));
        Assert.Equal(HttpStatusCode.NotFound, (await api.Send("GET", "beam")).Status);

        var latched = await api.Steer(60, 30);
        Assert.Equal(2, (int)latched["sequence"]!);
        Assert.Empty(latched["warnings"]!.AsArray());
        Assert.Equal("active", await api.State());
        Assert.Equal(await api.Codes(), await api.Codes("simulator/elements"));
        var offline = await CliResult.Ok("weights --frequency 2GHz --theta 60 --phi 30");
        Assert.Equal(offline.Rows.Select(row => ((int)row[3], (int)row[4])), await api.Codes());
        Assert.Equal(60, (double)(await api.Get("simulator/figures"))["peakThetaDeg"]!, 1.0);

        await api.Ok("POST", "safe");
        Assert.Equal("safe", await api.State());
        Assert.All(await api.Codes("simulator/elements"), codes => Assert.Equal(127, codes.Attenuation));
        await api.Ok("PUT", "beam", (await api.Get("beam")).ToJsonString());
        Assert.Equal(offline.Rows.Select(row => ((int)row[3], (int)row[4])), await api.Codes());
    }

    [Fact]
    public async Task A_refused_command_names_its_cause_and_changes_nothing()
    {
        await using var service = await TestService.Start();
        await service.Api.Steer(10, 20);
        var before = await service.Api.Codes("simulator/elements");
        foreach (
            var (body, cause) in new[]
            {
                ("""{ "frequencyHz": 2e9, "beams": [{ "thetaDg": 3 }] }""", "beams[0].thetaDg: unknown key; did you mean \"thetaDeg\"?"),
                ("""{ "frequencyHz": 3e9, "beams": [{}] }""", "outside the array's band"),
                ("""{ "frequencyHz": 1e999, "beams": [{}] }""", "use a finite number"),
                ("""{ "frequencyHz": "NaN", "beams": [{}] }""", "use a number"),
                ("""{ "frequencyHz": 2e9, "beams": [{ "thetaDeg": null }] }""", "found null"),
                ("""{ "frequencyHz": 2e9, "beams": [{ "kind": "phaseMode", "l": 2, "m": 3 }] }""", "|m| cannot exceed l"),
                ("""{ "frequencyHz": 2e9, "beams": [{ "order": 201 }] }""", "use 0 to 200"),
                ("""{ "frequencyHz": 2e9, "beams": [{}, { "phaseDeg": 180 }] }""", "the weights are all zero"),
                ("""{ "frequencyHz": 2e9, "beams": [null] }""", "use an object"),
                ("""{ "frequencyHz": 2e9 }""", "\"beams\" is missing"),
                ("""{ "frequencyHz": 2e9, """, "not valid JSON"),
                ("", "it is empty"),
            }
        )
        {
            var (status, problem) = await service.Api.Send("PUT", "beam", body);
            Assert.Equal((HttpStatusCode.BadRequest, 400), (status, (int)problem["status"]!));
            Assert.Contains(cause, (string)problem["detail"]!);
        }

        Assert.Equal(before, await service.Api.Codes("simulator/elements"));
        Assert.Equal(2, (int)(await service.Api.Get("status"))["sequence"]!);
    }

    [Fact]
    public async Task A_link_fault_is_a_503_that_names_the_link()
    {
        await using var service = await TestService.Start();
        service.Controller.Simulator!.Disconnect("sim");
        var (status, problem) = await service.Api.Send("PUT", "beam", ApiClient.Pencil(1, 2));
        Assert.Equal(HttpStatusCode.ServiceUnavailable, status);
        Assert.Contains("Link \"sim\" is down", (string)problem["detail"]!);
        Assert.Equal(HttpStatusCode.ServiceUnavailable, (await service.Api.Send("GET", "/healthz")).Status);
        var link = (await service.Api.Get("status"))["links"]![0]!;
        Assert.Equal(
            ("sim", false, "its simulated cable is unplugged."),
            ((string)link["name"]!, (bool)link["up"]!, (string)link["cause"]!)
        );
        var cli = await CliResult.Of($"status --url {service.Api.Url}");
        Assert.Equal(1, cli.ExitCode);
        Assert.Contains("DOWN", cli.Out);

        service.Controller.Simulator.Reconnect("sim");
        await service.Api.UntilState("safe");
        await service.Api.Get("/healthz");
    }

    [Fact]
    public async Task Commands_from_many_clients_get_distinct_frames_and_the_last_one_stays()
    {
        await using var service = await TestService.Start();
        var sequences = await Task.WhenAll(
            Enumerable.Range(0, 50).Select(async theta => (int)(await service.Api.Steer(theta, 0))["sequence"]!)
        );
        Assert.Equal(Enumerable.Range(2, 50), sequences.Order());
        Assert.Equal(Array.IndexOf(sequences, 51), (int)(await service.Api.Get("beam"))["beams"]![0]!["thetaDeg"]!);
        Assert.Equal(await service.Api.Codes(), await service.Api.Codes("simulator/elements"));
    }

    [Fact]
    public async Task The_array_and_the_routes_are_described()
    {
        await using var service = await TestService.Start();
        var array = await service.Api.Get("array");
        Assert.Equal(
            (92, 1.7e9, 0.15),
            (array["positions"]!.AsArray().Count, (double)array["band"]!["minHz"]!, (double)array["positions"]![0]!["z"]!)
        );

        var paths = (await service.Api.Get("/openapi/v1.json"))["paths"]!.AsObject();
        Assert.NotNull(paths["/api/v1/beam"]!["put"]!["requestBody"]);
        var manual = await File.ReadAllTextAsync(Repository.PathOf("docs/http-api.md"), TestContext.Current.CancellationToken);
        Assert.All(paths, path =>
            Assert.All(path.Value!.AsObject(), method =>
                Assert.Contains($"{method.Key.ToUpperInvariant()} {path.Key.Replace("/api/v1", "")}`", manual)
            )
        );
        Assert.Equal(HttpStatusCode.NotFound, (await service.Api.Send("GET", "nothing")).Status);
    }
}
