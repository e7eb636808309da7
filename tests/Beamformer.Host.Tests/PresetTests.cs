using System.Net;
using Beamformer.Host.Serving;

namespace Beamformer.Host.Tests;

public sealed class PresetTests : IDisposable
{
    private readonly ScratchFolder _state = new();

    public void Dispose() => _state.Dispose();

    [Fact]
    public async Task Any_name_is_kept_as_text_and_survives_a_restart()
    {
        string[] names = ["../../etc/x", "<b>bold</b>", "a%2Fb", "a/b", "East", "east", "Süd 45°"];
        await using (var first = await Start())
        {
            foreach (var (index, name) in names.Index())
            {
                await first.Api.Ok("PUT", $"presets/{Uri.EscapeDataString(name)}", ApiClient.Pencil(index, 0));
            }
        }

        Assert.Equal([_state.PathOf("arrays"), _state.PathOf("presets")], Directory.GetFileSystemEntries(_state.Root).Order());
        await using var second = await Start();
        var listed = (await second.Api.Get("presets"))["presets"]!.AsArray();
        Assert.Equal(
            names.Index().ToHashSet(),
            listed.Select(preset => ((int)preset!["command"]!["beams"]![0]!["thetaDeg"]!, (string)preset["name"]!)).ToHashSet()
        );
        await second.Api.Ok("DELETE", "presets/a%2Fb");
        Assert.Equal(HttpStatusCode.NotFound, (await second.Api.Send("GET", "presets/a%2Fb")).Status);
        Assert.Equal(2, (int)(await second.Api.Get("presets/a%252Fb"))["beams"]![0]!["thetaDeg"]!);
    }

    [Fact]
    public async Task A_damaged_file_is_reported_and_kept_even_when_its_name_is_saved_again()
    {
        await using var service = await Start();
        await service.Api.Ok("PUT", "presets/one", ApiClient.Pencil(1, 0));
        File.WriteAllText(Directory.GetFiles(_state.PathOf("presets")).Single(), """{ "version": 1, "na""");
        Assert.Equal(HttpStatusCode.Conflict, (await service.Api.Send("GET", "presets/one")).Status);
        await service.Api.Ok("PUT", "presets/one", ApiClient.Pencil(2, 0));

        var list = await service.Api.Get("presets");
        Assert.Single(list["presets"]!.AsArray());
        var damaged = Assert.Single(list["damaged"]!.AsArray())!;
        Assert.Contains("not valid JSON", (string)damaged["problem"]!);
        Assert.EndsWith("\"na", File.ReadAllText(_state.PathOf($"presets/{damaged["file"]}")));
    }

    [Fact]
    public async Task A_bad_preset_or_an_unusable_folder_stores_nothing()
    {
        await using var service = await Start();
        Assert.Equal(HttpStatusCode.BadRequest, (await service.Api.Send("PUT", "presets/x", ApiClient.Pencil(1, 0, 9e9))).Status);
        Assert.Equal(HttpStatusCode.BadRequest, (await service.Api.Send("PUT", "presets/a%0Ab", ApiClient.Pencil(1, 0))).Status);
        Assert.Equal([_state.PathOf("arrays")], Directory.GetFileSystemEntries(_state.Root));
        _state.Write("presets", "a file in the folder's place");
        Assert.Equal(HttpStatusCode.InsufficientStorage, (await service.Api.Send("PUT", "presets/x", ApiClient.Pencil(1, 0))).Status);
    }

    [Fact]
    public async Task The_command_line_saves_lists_recalls_and_deletes()
    {
        await using var service = await Start();
        Task<CliResult> Preset(string arguments) => CliResult.Ok($"preset {arguments} --url {service.Api.Url}");
        await service.Api.Steer(20, 30);
        var codes = await service.Api.Codes();
        await Preset("save here");
        await Preset("save up --frequency 2GHz --el 90");
        Assert.Equal("here\nup\n", (await Preset("list")).Out);
        await Preset("recall up");
        Assert.NotEqual(codes, await service.Api.Codes());
        await Preset("recall here");
        Assert.Equal(codes, await service.Api.Codes("simulator/elements"));
        await Preset("delete up");
        Assert.Equal(2, (await CliResult.Of($"preset show up --url {service.Api.Url}")).ExitCode);
    }

    private Task<TestService> Start() => TestService.Start(options: new ServiceOptions { StateDirectory = _state.Root });
}
