using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Synthesis;
using static System.FormattableString;

namespace Beamformer.Dsp.Nulling;

/// <summary>Puts a command's nulls into its weights, and refuses those that would cost the beam itself.</summary>
internal static class NullPlacement
{
    private const double HalfPowerAmplitude = 0.7071;
    private const double WarnLossDb = 1;
    private const double RefuseLossDb = 10;
    private const double ShallowDb = -40;

    /// <summary>Returns the new weights, and their |Σ response·w| at the beam's peak.</summary>
    /// <remarks>With <paramref name="byPhase"/>, only the phases of the array's live elements change.</remarks>
    public static (Complex[] Weights, double Peak) Place(
        AntennaArray array,
        BeamCommand command,
        IReadOnlyList<Direction> aims,
        Complex[] weights,
        NullSample[] samples,
        bool byPhase,
        List<string> warnings,
        CancellationToken cancellation
    )
    {
        var response = new ArrayResponse(array, command.FrequencyHz, command.Polarization ?? default);
        var towardsAims = aims.Cancellable(cancellation).Select(aim => response.At(aim).Co).ToArray();
        var peak =
            aims.Count > 0
                ? towardsAims.Max(row => row.Apply(weights).Magnitude)
                : array.Count * Math.Sqrt(new FarField(array, command.FrequencyHz, weights).MeanPowerCancellably(cancellation));
        double FieldAt(Direction direction)
        {
            cancellation.ThrowIfCancellationRequested();
            return response.At(direction).Co.Apply(weights).Magnitude;
        }

        foreach (var (aim, row) in aims.Zip(towardsAims))
        {
            RefuseInsideMainBeam(array, command, aim, row.Apply(weights).Magnitude, FieldAt);
        }

        var nulled = byPhase
            ? NullProjection.ApplyByPhase(array, weights, samples, peak, cancellation)
            : NullProjection.Apply(array, weights, samples, peak, cancellation);
        var kept = NullProjection.Norm(nulled) / NullProjection.Norm(weights);

        // Directivity goes roughly as the field over the weights' norm. With no aim, the norm itself says how much of the pattern is left.
        var lossDb = -Units.AmplitudeToDb(
            aims.Count == 0 ? kept : towardsAims.Min(row => row.Apply(nulled).Magnitude / row.Apply(weights).Magnitude) / kept
        );
        if (!(lossDb < RefuseLossDb))
        {
            throw new InvalidInputException(
                "nulls",
                Invariant($"together they would take over {RefuseLossDb} dB from the beam, so the array cannot place them; ")
                    + "remove or narrow some, or move them from the beam."
            )
            {
                Obstacle = new Obstacle(),
            };
        }

        if (lossDb > WarnLossDb)
        {
            warnings.Add(
                Invariant(
                    $"The nulls cost the beam about {lossDb:0.0} dB, and may move its peak. Use fewer or narrower nulls, farther from it."
                )
            );
        }

        if (byPhase && Units.FlooredDb(NullProjection.Depth(nulled, samples, peak)) is > ShallowDb and var depthDb)
        {
            warnings.Add(Invariant($"With phase alone the nulls reach only about {depthDb:0} dB. Use fewer or narrower nulls."));
        }

        // A single beam keeps its value on its axis, where its level is free.
        var scale = aims.Count == 1 && !byPhase ? towardsAims[0].Apply(weights) / towardsAims[0].Apply(nulled) : 1;
        return (Array.ConvertAll(nulled, weight => scale * weight), peak);
    }

    /// <summary>Inside means that the field stays above half power all the way from the beam's axis to the null's nearest edge.</summary>
    private static void RefuseInsideMainBeam(
        AntennaArray array,
        BeamCommand command,
        Direction aim,
        double onAxis,
        Func<Direction, double> fieldAt
    )
    {
        const int Steps = 6;
        foreach (var (index, wanted) in (command.Nulls ?? []).Index())
        {
            var centre = Aim.Of(wanted).ToDirection(array.Mounting);
            var local = Rotation.FromAngles(aim.ThetaDeg, aim.PhiDeg).Inverse.Apply(centre);
            var gapDeg = Math.Max(0, local.ThetaDeg - ((wanted.WidthDeg ?? 0) / 2));
            if (
                Enumerable
                    .Range(0, Steps)
                    .All(step => fieldAt(aim.Moved(gapDeg * (Steps - step) / Steps, local.PhiDeg)) >= HalfPowerAmplitude * onAxis)
            )
            {
                throw new InvalidInputException(
                    $"nulls[{index}]",
                    Invariant(
                        $"this null is inside the main beam, coming within {gapDeg:0.#}° of its axis; move it past the half-power point, or narrow the beam."
                    )
                )
                {
                    Obstacle = new Obstacle { Null = index },
                };
            }
        }
    }
}
