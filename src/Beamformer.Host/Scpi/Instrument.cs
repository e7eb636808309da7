using System.Numerics;
using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Control;
using Beamformer.Host.Operations;
using Beamformer.Host.Refusals;

namespace Beamformer.Host.Scpi;

/// <summary>
/// The array as a bench instrument, shared by every SCPI client. Its settings are the array's own last command; only while the output
/// is off does it keep a draft, which lapses when anyone steers.
/// </summary>
internal sealed class Instrument(
    StatusOperations status,
    BeamOperations beams,
    CodeOperations codes,
    ElementOperations elements,
    NullOperations nulls,
    ScanOperations scans,
    PresetOperations presets,
    ViewOperations views,
    SafeCounter safes
)
{
    private readonly Kept<Draft> _draft = new();
    private readonly Lock _changing = new();
    private Caller? _armedBy;

    public StatusOperations Status => status;

    public ElementOperations Elements => elements;

    public NullOperations Nulls => nulls;

    public ScanOperations Scans => scans;

    public PresetOperations Presets => presets;

    public StatusMemory Statuses { get; } = new();

    public Preferences Preferences { get; private set; } = new();

    public Quantity Frequency => new("HZ", Band.MinHz, Band.MaxHz, Band.MiddleHz);

    public BeamCommand Command => CommandIn(status.Snapshot);

    /// <summary>
    /// Weights that stand in place of the command's: the channels' gains while bare codes are latched, or else those of the draft.
    /// </summary>
    public IReadOnlyList<Complex>? BareWeights
    {
        get
        {
            var snapshot = status.Snapshot;
            if (snapshot is not { IsActive: true, HoldsBeam: false })
            {
                return _draft.ValueIn(snapshot)?.Weights;
            }

            return snapshot.LatchedDrives(CommandIn(snapshot).FrequencyHz);
        }
    }

    private FrequencyBand Band => status.Setup.File.Band;

    private BeamCommand DefaultCommand => new() { FrequencyHz = Frequency.Default, Beams = [new Beam()] };

    /// <summary>Describes the latched beam, or the one that the settings would give.</summary>
    public Task<T> DescribeAsync<T>(Caller caller, Func<BeamSolution, T> describe)
    {
        RequireBeam();
        return views.DescribeAsync(caller, Command, describe);
    }

    public Task SaveAsync(Caller caller, string name)
    {
        RequireBeam();
        return presets.SaveAsync(caller, name, Command);
    }

    public Task Prefer(Func<Preferences, Preferences> change)
    {
        lock (_changing)
        {
            Preferences = change(Preferences);
            return Task.CompletedTask;
        }
    }

    /// <summary>
    /// Latches the change if the array is active, and otherwise checks it and keeps it. One that "safe" overtakes is kept too, or the
    /// script's next OUTPut ON would key the settings from before.
    /// </summary>
    public async Task ChangeAsync(Caller caller, Func<BeamCommand, BeamCommand> change)
    {
        // Read first, so that a draft can never hide a beam that someone latches meanwhile.
        var steering = status.Snapshot.Steering;
        if (await beams.AmendAsync(caller, snapshot => change(CommandIn(snapshot))) is null)
        {
            await _draft.ChangeAsync(() => DraftAsync(caller, change), steering);
        }
    }

    public async Task SetWeightsAsync(Caller caller, Complex[] weights)
    {
        var snapshot = status.Snapshot;
        snapshot.RequireNotMeasuring();
        var command = CommandIn(snapshot);
        var quantised = await codes.QuantiseAsync(caller, weights, command.FrequencyHz, command.Path);
        if (snapshot.IsActive)
        {
            await codes.LatchAsync(
                caller,
                quantised,
                command.Path,
                ZoneGate.BandOf(command, command.FrequencyHz),
                snapshot.Hardware.Sequence
            );
        }

        _draft.Set(new Draft(command, snapshot.Hardware.Sequence, weights), snapshot.Steering);
    }

    /// <summary>Lets the next trigger start a scan, until any "safe", the caller's own included.</summary>
    public void Arm(Caller caller)
    {
        // Stamped first, so that a "safe" voids either the stamp or the caller.
        var stamp = safes.Stamp(caller.Source);
        caller.RequireNotVoid();
        Volatile.Write(ref _armedBy, stamp);
    }

    /// <summary>Gives whether it was armed.</summary>
    public bool Disarm() => Interlocked.Exchange(ref _armedBy, null) is { IsVoid: false };

    public Task TurnOffAsync(Caller caller) => beams.GoSafeAsync(caller);

    public async Task TurnOnAsync(Caller caller)
    {
        var snapshot = status.Snapshot;
        if (snapshot.IsOn)
        {
            return;
        }

        var command = CommandIn(snapshot);
        if (_draft.ValueIn(snapshot)?.Weights is { } weights)
        {
            var quantised = await codes.QuantiseAsync(caller, weights, command.FrequencyHz, command.Path);
            await codes.LatchAsync(caller, quantised, command.Path, ZoneGate.BandOf(command, command.FrequencyHz), ifSequence: null);
        }
        else
        {
            await beams.SteerAsync(caller, command);
        }
    }

    public async Task ResetAsync(Caller caller)
    {
        try
        {
            await TurnOffAsync(caller);
        }
        finally
        {
            var snapshot = status.Snapshot;
            _draft.Set(new Draft(DefaultCommand, snapshot.Hardware.Sequence), snapshot.Steering);
            await Prefer(_ => new Preferences());
        }
    }

    private async Task<Draft> DraftAsync(Caller caller, Func<BeamCommand, BeamCommand> change)
    {
        var snapshot = status.Snapshot;
        var command = change(CommandIn(snapshot));
        try
        {
            await beams.CheckAsync(caller, command);
        }
        catch (InvalidInputException error)
            when (error.Obstacle is { } obstacle && (obstacle.Zone is not null || obstacle.Null >= (command.Nulls?.Count ?? 0)))
        {
            // It points at a keep-out zone or a standing null, as the beam of *RST may. A later setting can turn it away, and OUTPut ON has the last word.
        }

        return new Draft(command, snapshot.Hardware.Sequence);
    }

    /// <summary>
    /// Bare codes have no command, but they have a path. It holds until someone sets another, or a receiver could start to transmit.
    /// </summary>
    private BeamCommand CommandIn(ArraySnapshot snapshot)
    {
        var draft = _draft.ValueIn(snapshot);
        var command = draft?.Command ?? snapshot.Steering.CommandToEdit ?? DefaultCommand;
        var laterCodes = snapshot.BareCodes?.Sequence > (draft?.MadeAtSequence ?? 0) ? snapshot.BareCodes : null;
        return command with { Path = snapshot.Hardware.Path ?? laterCodes?.Path ?? command.Path };
    }

    private void RequireBeam()
    {
        if (BareWeights is not null)
        {
            throw new ConflictException("Weights were given in place of a beam. Change a setting of the beam to return to it.");
        }
    }

    private sealed record Draft(BeamCommand Command, long MadeAtSequence, Complex[]? Weights = null);
}
