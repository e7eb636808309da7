using Beamformer.Dsp;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Host.Control.Scans;

/// <summary>
/// Checks a scan's commands and fills in their orders, terms and polarisation, as a steerer needs, without the cost of solving each one.
/// </summary>
internal sealed class PencilOrders(AntennaArray array, CancellationToken cancellation)
{
    /// <summary>The harmonic terms that all of one scan's commands may hold, at about 40 bytes each.</summary>
    public const long MaxTerms = 5_000_000;

    private readonly Dictionary<FrequencyBand, int> _defaults = [];
    private long _terms;

    public AntennaArray Array => array;

    /// <summary>For the commands that name none. Without it, each gets the one that suits its own beams.</summary>
    public Polarization? Polarization { get; init; }

    /// <summary>The order that the command's pencils get at a frequency, or null if they all name their own.</summary>
    public int? DefaultFor(BeamCommand command, double frequencyHz)
    {
        cancellation.ThrowIfCancellationRequested();
        return command.Beams.Any(BeamResolution.NeedsOrder) ? DefaultOver(BeamResolution.OrderRange(command, frequencyHz)) : null;
    }

    /// <summary>Checks a command, and counts its terms against the budget. That is quick, since it makes none of them.</summary>
    public void Admit(BeamCommand command)
    {
        CommandValidation.Check(command, array, cancellation);
        var defaultOrder = DefaultFor(command, command.FrequencyHz) ?? 0;
        _terms += command.Beams.Sum(beam => TermsOf(beam, beam.Order ?? Math.Min(defaultOrder, BeamResolution.MaxOrderOf(beam.Kind))));
        Require.That(
            _terms <= MaxTerms,
            "beams",
            $"up to here, the scan's shaped, difference and coefficient beams hold over {MaxTerms} terms, which is its memory budget; "
                + "use fewer steps or a lower order, or turn one shape with a sweep or a track."
        );
    }

    /// <summary>Takes a command that has been admitted.</summary>
    public BeamCommand Resolved(BeamCommand command)
    {
        cancellation.ThrowIfCancellationRequested();
        return command with
        {
            Beams = BeamResolution.Resolve(command, DefaultOver, cancellation),
            Polarization = command.Polarization ?? Polarization ?? PolarizationChoice.For(array, [command]),
        };
    }

    public BeamCommand Checked(BeamCommand command)
    {
        Admit(command);
        return Resolved(command);
    }

    private static long TermsOf(Beam beam, int order) =>
        beam switch
        {
            { Kind: BeamKind.Coefficients } => beam.Coefficients?.Count ?? 0,
            { Kind: BeamKind.Difference } => 2 * order,
            { Kind: BeamKind.Shaped, Gains: [{ PhiDeg: null }, ..] } => order + 1,
            { Kind: BeamKind.Shaped } => (order + 1) * (order + 1),
            _ => 0,
        };

    private int DefaultOver(FrequencyBand range)
    {
        if (!_defaults.TryGetValue(range, out var order))
        {
            order = DefaultOrder.For(array, range);
            _defaults[range] = order;
        }

        return order;
    }
}
