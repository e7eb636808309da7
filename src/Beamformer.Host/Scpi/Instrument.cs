using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;
using Beamformer.Hardware;
using Beamformer.Host.Control;
using Beamformer.Host.Storage;

namespace Beamformer.Host.Scpi;

/// <summary>
/// The array as a bench instrument, shared by every SCPI client. Its settings are the array's own last command; only while the output
/// is off does it keep a draft, which lapses when anyone steers.
/// </summary>
internal sealed class Instrument(ArrayController controller, PresetStore presets, ElementStore elements)
{
    private readonly Kept<Draft> _draft = new(controller);
    private readonly Lock _changing = new();
    private volatile SafeNotice? _notice;

    public ArrayController Controller => controller;

    public PresetStore Presets => presets;

    public Preferences Preferences { get; private set; } = new();

    public Quantity Frequency => new("HZ", Band.MinHz, Band.MaxHz, (Band.MinHz + Band.MaxHz) / 2);

    public BeamCommand Command => _draft.Value?.Command ?? controller.LastCommand ?? DefaultCommand;

    /// <summary>Weights that stand in place of the command's: the channels' gains while bare codes are latched, or else those of the draft.</summary>
    public IReadOnlyList<Complex>? BareWeights =>
        controller.Snapshot is { Hardware.State: ArrayState.Active, Commanded: { Solution: null, Scan: null } } snapshot
            ? controller.Setup.Solver.DrivesOf(snapshot.Hardware.Codes, Command.FrequencyHz)
            : _draft.Value?.Weights;

    /// <summary>Why switching an element made the array safe, until the next frame.</summary>
    public IReadOnlyList<string> Warnings =>
        _notice is { } notice && notice.Sequence == controller.Snapshot.Hardware.Sequence ? notice.Warnings : [];

    private FrequencyBand Band => controller.Setup.File.Band;

    private BeamCommand DefaultCommand => new() { FrequencyHz = Frequency.Default, Beams = [new Beam()] };

    /// <summary>A scan that waits for its time counts, since it will key the array with no further command.</summary>
    public static bool IsOn(ArraySnapshot snapshot) => snapshot.State is "active" or "scanning";

    /// <summary>The latched beam, or the one that the settings would give.</summary>
    public BeamSolution Solve() =>
        BareWeights is not null
            ? throw new ConflictException("Weights were given in place of a beam. Change a setting of the beam to return to it.")
            : controller.Snapshot.Beam ?? controller.Setup.Solver.Solve(Command);

    public Task Prefer(Func<Preferences, Preferences> change)
    {
        lock (_changing)
        {
            Preferences = change(Preferences);
            return Task.CompletedTask;
        }
    }

    /// <summary>Latches the change if the array is active, and otherwise checks it and keeps it.</summary>
    public async Task ChangeAsync(Func<BeamCommand, BeamCommand> change, string source)
    {
        controller.RequireUnreserved();

        // Read first, so that a draft can never hide a beam that someone latches meanwhile.
        var identity = controller.CommandIdentity;
        if (await controller.AmendAsync(() => change(Command), source) is null)
        {
            _draft.Change(() => new Draft(controller.Setup.Solver.Solve(change(Command)).Command), identity);
        }
    }

    public async Task SetWeightsAsync(Complex[] weights, string source)
    {
        controller.RequireUnreserved();
        var (hardware, identity) = (controller.Snapshot.Hardware, controller.CommandIdentity);
        var draft = new Draft(Command, weights);
        var codes = CodesOf(weights, draft.Command.FrequencyHz);
        if (hardware.State == ArrayState.Active)
        {
            // Going safe latches a frame too, so this cannot undo it.
            await controller.LatchCodesAsync(codes, draft.Command.Path, hardware.Sequence, source);
        }

        _draft.Set(draft, identity);
    }

    /// <summary>It steers with a copy of the command, so that what was kept while the output was off lapses.</summary>
    public Task SwitchAsync(bool on, string source) =>
        !on ? controller.GoSafeAsync(source)
        : IsOn(controller.Snapshot) ? Task.CompletedTask
        : _draft.Value is { Weights: { } weights, Command: var command }
            ? controller.LatchCodesAsync(CodesOf(weights, command.FrequencyHz), command.Path, null, source)
        : controller.SteerAsync(Command with { }, source);

    public async Task SwitchElementAsync(int element, bool isEnabled, string source)
    {
        var warnings = await controller.ChangeSetupAsync(source, setup =>
        {
            var next = setup.WithDisabled(isEnabled ? setup.Array.Disabled.Remove(element) : setup.Array.Disabled.Add(element));
            elements.Save(next);
            return next;
        });
        if (warnings.Count > 0 && controller.Snapshot.Hardware is { State: ArrayState.Safe } hardware)
        {
            _notice = new SafeNotice(hardware.Sequence, warnings);
        }
    }

    public async Task ResetAsync(string source)
    {
        try
        {
            await controller.GoSafeAsync(source);
        }
        finally
        {
            _draft.Set(new Draft(DefaultCommand), controller.CommandIdentity);
            await Prefer(_ => new Preferences());
        }
    }

    /// <summary>As for a beam: the hardest-driven channel gets 0 dB, the calibration is undone, and disabled elements stay safe.</summary>
    private ChannelCodes[] CodesOf(Complex[] weights, double frequencyHz)
    {
        var solver = controller.Setup.Solver;
        Complex[] enabled = [.. weights.Select((weight, element) => solver.Array.Disabled.Contains(element) ? 0 : weight)];
        var largest = enabled.Max(Complex.Abs);
        Require.That(largest > 1e-100, "weights", "they are zero at every enabled element; use OUTPut OFF for that.");
        enabled = [.. enabled.Select(weight => weight / largest)];
        var codes = solver.QuantizerAt(frequencyHz).Nearest(enabled, solver.LargestDrive(enabled, frequencyHz));
        return [.. codes.Select((pair, element) => enabled[element] == 0 ? solver.Channels[element].SafeCodes : pair)];
    }

    private sealed record Draft(BeamCommand Command, Complex[]? Weights = null);

    private sealed record SafeNotice(long Sequence, IReadOnlyList<string> Warnings);
}
