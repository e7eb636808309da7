using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Steering;

namespace Beamformer.Dsp.Synthesis;

/// <summary>The largest weight that the ideal kernels give over a held range of frequencies. One thread may use it at a time.</summary>
internal sealed class HeldLevel(BeamSolver solver, WeightEngine engine)
{
    // Mode strengths ripple with a period of π in βa.
    private const double StepBetaA = 0.25;
    private const int MaxSamples = 129;

    // With fewer, the largest weight depends on the direction by some tenths of a decibel, and is quick to find for each.
    private const int DenseElements = 400;

    // Off every axis of the sphere, so that the elements lie at many angles from it.
    private static readonly Aim Skew = Aim.FromAngles(37, 19);

    private readonly bool _isDenseSphere = solver.Array is { Layout.IsGeodesic: true, Unused.IsEmpty: true, Count: > DenseElements };
    private (RoundShape Shape, double Weight)? _everywhere;
    private double _here;

    /// <summary>
    /// For the command that the engine has loaded. One round beam on a dense sphere gets one scale for all directions, which is found once.
    /// The samples depend on the range alone, so a hop within it costs nothing extra.
    /// </summary>
    public double For(BeamCommand command, FrequencyBand range, ReadOnlySpan<Aim> aims, bool isAsBefore, CancellationToken cancellation)
    {
        if (command.Beams is not [{ Kind: BeamKind.Pencil or BeamKind.MaxGain } beam] || !_isDenseSphere || range.MinHz == range.MaxHz)
        {
            return _here = isAsBefore ? _here : LargestOver(range, aims, cancellation);
        }

        var shape = new RoundShape(beam.Kind, PencilTaper.Of(beam), beam.GainDb ?? 0, command.Compensation, range.MinHz, range.MaxHz);
        if (_everywhere?.Shape != shape)
        {
            _everywhere = (shape, LargestAnywhere(range, cancellation));
        }

        return _everywhere.Value.Weight;
    }

    private static Aim AimOf(Vector3D unit) => Direction.Along(unit) is var axis ? Aim.FromAngles(axis.ThetaDeg, axis.PhiDeg) : default;

    /// <summary>A weight is largest on the beam's axis, opposite it or on some ring, and in the channel that has the least gain.</summary>
    private double LargestAnywhere(FrequencyBand range, CancellationToken cancellation)
    {
        var weakest = Enumerable.Range(0, solver.Array.Count).MinBy(element => solver.Channels[element].GainAt(range.MiddleHz).Power());
        var bearing = solver.Array.Layout.Bearings[weakest].Unit;
        return new[] { AimOf(bearing), AimOf(-1 * bearing), Skew }.Max(aim => LargestOver(range, [aim], cancellation));
    }

    private double LargestOver(FrequencyBand range, ReadOnlySpan<Aim> aims, CancellationToken cancellation)
    {
        var steps = Math.Min(Math.Ceiling(solver.Array.BetaA(range.MaxHz - range.MinHz) / StepBetaA), MaxSamples - 1);
        var largest = 0.0;
        for (var step = 0; step <= steps; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            largest = Math.Max(
                largest,
                engine.Compute(double.Lerp(range.MinHz, range.MaxHz, step / Math.Max(1, steps)), aims, cancellation)
            );
        }

        return largest;
    }

    private readonly record struct RoundShape(
        BeamKind Kind,
        PencilTaper Taper,
        double GainDb,
        Compensation Compensation,
        double MinHz,
        double MaxHz
    );
}
