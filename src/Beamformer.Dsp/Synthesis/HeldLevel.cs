using Beamformer.Dsp.Steering;

namespace Beamformer.Dsp.Synthesis;

/// <summary>The largest weight that the ideal kernels give over a held range of frequencies. One thread may use it at a time.</summary>
internal sealed class HeldLevel(BeamSolver solver, WeightEngine engine)
{
    // Mode strengths ripple with a period of π in βa.
    private const double StepBetaA = 0.25;
    private const int MaxSamples = 129;

    // With fewer, working out every frequency's weights is quick enough.
    private const int ManyElements = 400;

    private readonly bool _isLargeSphere = solver.Array is { Layout.IsGeodesic: true, Unused.IsEmpty: true, Count: > ManyElements };
    private readonly bool _isCalibrated = solver.Channels.Any(channel => channel.Calibration is not null);
    private (PencilTaper Taper, Compensation Compensation, FrequencyBand Range, PencilEnvelope Envelope)? _tabulated;
    private double _largest;

    /// <summary>
    /// For the command that the engine has loaded. The samples depend on the range alone, so a hop within it, with the beams as they were
    /// before, costs nothing extra.
    /// </summary>
    public double For(BeamCommand command, FrequencyBand range, ReadOnlySpan<Aim> aims, bool isAsBefore, CancellationToken cancellation)
    {
        if (isAsBefore)
        {
            return _largest;
        }

        return _largest = command.Beams switch
        {
            [{ Kind: BeamKind.Pencil } beam] when _isLargeSphere && range.MinHz < range.MaxHz => Units.DbToAmplitude(beam.GainDb ?? 0)
                * EnvelopeOf(PencilTaper.Of(beam), command.Compensation, range, cancellation)
                    .LargestTowards(aims[0].ToDirection(solver.Array.Mounting)),

            // Its weights have the sizes of the elements' patterns at any frequency.
            [{ Kind: BeamKind.MaxGain }] when !_isCalibrated => engine.Compute(range.MinHz, aims, cancellation),
            _ => LargestOver(range, aims, cancellation),
        };
    }

    private int SamplesOver(FrequencyBand range) =>
        (int)Math.Min(1 + Math.Ceiling(solver.Array.BetaA(range.MaxHz - range.MinHz) / StepBetaA), MaxSamples);

    private PencilEnvelope EnvelopeOf(PencilTaper taper, Compensation compensation, FrequencyBand range, CancellationToken cancellation)
    {
        if (_tabulated is not { } kept || (kept.Taper, kept.Compensation, kept.Range) != (taper, compensation, range))
        {
            var envelope = new PencilEnvelope(
                solver.Array,
                solver.Channels,
                taper,
                compensation,
                range.Spread(SamplesOver(range)),
                cancellation
            );
            _tabulated = kept = (taper, compensation, range, envelope);
        }

        return kept.Envelope;
    }

    private double LargestOver(FrequencyBand range, ReadOnlySpan<Aim> aims, CancellationToken cancellation)
    {
        var samples = SamplesOver(range);
        var largest = 0.0;
        for (var sample = 0; sample < samples; sample++)
        {
            cancellation.ThrowIfCancellationRequested();
            var frequencyHz = double.Lerp(range.MinHz, range.MaxHz, sample / Math.Max(1.0, samples - 1));
            largest = Math.Max(largest, engine.Compute(frequencyHz, aims, cancellation));
        }

        return largest;
    }
}
