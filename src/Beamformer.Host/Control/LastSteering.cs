using Beamformer.Dsp.Synthesis;
using Beamformer.Host.Configuration;
using Beamformer.Host.Control.Scans;

namespace Beamformer.Host.Control;

/// <summary>
/// The last beam or scan that someone asked for. It outlives the safe state, so that the beam can be brought back. There is a new one
/// for every beam and every scan, but not for a scan's steps, so comparing two references tells whether anyone has steered.
/// </summary>
internal sealed class LastSteering
{
    private readonly BeamCommand? _command;
    private readonly ScanRun? _scan;

    private LastSteering(BeamCommand? command, ScanRun? scan)
    {
        _command = command;
        _scan = scan;
    }

    public static LastSteering None { get; } = new(null, null);

    public bool IsScan => _scan is not null;

    /// <summary>
    /// What a change of one setting builds on. For a scan it is the last step, without the order and the held level that the scan added.
    /// </summary>
    public BeamCommand? CommandToEdit => _scan?.LastStep is { } step ? ArraySetup.WithoutStandingNulls(_scan.Plan.AskedAt(step)) : _command;

    /// <summary>While a scan runs, the command that gives its present codes. Its own settings end with it.</summary>
    public BeamCommand? Command
    {
        get
        {
            if (_scan is not { IsRunning: true, LastStep: { } step })
            {
                return CommandToEdit;
            }

            var planned = _scan.Plan.StepAt(step).ToCommand();
            return ArraySetup.WithoutStandingNulls(_scan.Log.BlockageAt(step)?.Reduced(planned) ?? planned);
        }
    }

    public static LastSteering OfBeam(BeamCommand command) => new(ArraySetup.WithoutStandingNulls(command), null);

    /// <summary><paramref name="earlier"/> stands until the first step.</summary>
    public static LastSteering OfScan(ScanRun scan, BeamCommand? earlier) => new(earlier, scan);
}

/// <summary>Codes that were latched as given, since the last beam or scan.</summary>
internal sealed record BareCodes(SignalPath Path, long Sequence);
