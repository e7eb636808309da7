using System.Collections.Concurrent;
using System.Net.Sockets;

namespace Beamformer.EndToEnd.Tests.Storage;

public sealed class CrashTests : IDisposable
{
    private const int Kills = 8;
    private const int PresetNames = 5;

    private readonly ScratchFolder _state = new();
    private readonly ConcurrentDictionary<string, int> _presetMarks = new();
    private readonly ConcurrentDictionary<int, int> _calibrationMarks = new();
    private int _lastPresetMark;
    private int _lastCalibrationMark;

    public void Dispose() => _state.Dispose();

    [Fact]
    public async Task Kill_9_while_saving_loses_nothing_that_was_acknowledged()
    {
        var random = new Random(8);
        for (var kills = 0; ; kills++)
        {
            using var program = Serve();
            using var api = await program.Api();
            await CheckState(api);
            if (kills == Kills)
            {
                break;
            }

            var (presets, calibrations) = (_lastPresetMark + random.Next(3, 20), _calibrationMarks.Count + random.Next(1, 4));
            Task[] writers = [UntilCut(() => SavePreset(api)), UntilCut(() => SaveCalibration(api))];
            await Eventually.True(
                () => (_lastPresetMark >= presets && _calibrationMarks.Count >= calibrations) || writers.Any(writer => writer.IsCompleted),
                "some are saved"
            );

            // Every other kill is aimed at the moment between a draft's creation and its renaming.
            var delayMs = random.Next(20);
            SpinWait.SpinUntil(() => kills % 2 == 0 && Saves.DraftsIn(_state.Root).Length > 0, kills % 2 == 0 ? 1000 : delayMs);
            var endedEarly = writers.Any(writer => writer.IsCompleted);
            program.Kill();
            await Task.WhenAll(writers);
            Assert.False(endedEarly, string.Join('\n', program.Error));
            Assert.Equal(128 + 9, await program.ExitCode());
        }

        Assert.Equal(PresetNames, _presetMarks.Count);
        Assert.True(_calibrationMarks.Count >= Kills);
    }

    [Fact]
    public async Task A_start_removes_the_drafts_of_dead_processes_and_no_others()
    {
        // Linux's process ids end at 2²².
        _state.Write("presets/.draft-5000000-7", "{");
        _state.Write("arrays/another/calibrations/.draft-5000000-7", "{");
        string[] kept =
        [
            _state.Write("notes/.draft-5000000-7", "someone else's"),
            _state.Write($"presets/.draft-{Environment.ProcessId}-7", "{"),
        ];

        using var program = Serve();
        using var api = await program.Api();
        Assert.Equal(kept, Saves.DraftsIn(_state.Root).Order());
        Assert.Empty((await api.Get("presets"))["damaged"]!.AsArray());
    }

    private static Task UntilCut(Func<Task> save) =>
        Task.Run(async () =>
        {
            try
            {
                while (true)
                {
                    await save();
                }
            }
            catch (Exception error) when (error is HttpRequestException or SocketException)
            {
                // The service is dead, and this save was never acknowledged.
            }
        });

    private RunningProgram Serve() => RunningProgram.Serve(["--state-dir", _state.Root]);

    private async Task SavePreset(ApiClient api)
    {
        var mark = Interlocked.Increment(ref _lastPresetMark);
        await api.Ok("PUT", $"presets/p{mark % PresetNames}", Saves.Preset(mark));
        _presetMarks[$"p{mark % PresetNames}"] = mark;
    }

    private async Task SaveCalibration(ApiClient api)
    {
        var mark = ++_lastCalibrationMark;
        var id = (int)(await api.Ok("POST", "calibrations", Saves.Calibration(mark)))["calibration"]!["id"]!;
        Assert.True(_calibrationMarks.TryAdd(id, mark), $"Calibration {id} was overwritten.");
    }

    /// <summary>The one save that was under way may have been stored or not.</summary>
    private async Task CheckState(ApiClient api)
    {
        Assert.Empty(Saves.DraftsIn(_state.Root));
        var (presets, calibrations) = (await api.Get("presets"), await api.Get("calibrations"));
        Assert.Empty(presets["damaged"]!.AsArray());
        Assert.Empty(calibrations["damaged"]!.AsArray());

        var presetMarks = presets["presets"]!
            .AsArray()
            .ToDictionary(preset => (string)preset!["name"]!, preset => Saves.MarkOfPreset(preset!["command"]!));
        Assert.All(_presetMarks, saved => Assert.Contains(presetMarks[saved.Key], new[] { saved.Value, _lastPresetMark }));
        foreach (var (name, mark) in presetMarks)
        {
            _presetMarks[name] = mark;
        }

        var calibrationMarks = calibrations["calibrations"]!
            .AsArray()
            .ToDictionary(summary => (int)summary!["id"]!, summary => Saves.MarkOfCalibration(summary!));
        Assert.All(_calibrationMarks, saved => Assert.Equal(saved.Value, calibrationMarks[saved.Key]));
        var lastAcknowledged = _calibrationMarks.Keys.DefaultIfEmpty().Max();
        Assert.InRange((int)calibrations["active"]!, lastAcknowledged, lastAcknowledged + 1);
        await api.Steer(60, 30);
    }
}
