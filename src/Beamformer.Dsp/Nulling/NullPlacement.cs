using System.Numerics;
using Beamformer.Dsp.Elements;
using Beamformer.Dsp.Geometry;
using Beamformer.Dsp.Patterns;
using Beamformer.Dsp.Steering;
using Beamformer.Dsp.Synthesis;
using static System.FormattableString;

namespace Beamformer.Dsp.Nulling;

/// <summary>Puts a command's nulls into its weights, and refuses those that would cost the beam itself.</summary>
internal sealed class NullPlacement(AntennaArray array)
{
    private const double HalfPowerAmplitude = 0.7071;
    private const double WarnLossDb = 1;
    private const double RefuseLossDb = 10;
    private const double ShallowDb = -40;

    private readonly NullProjection _projection = new(array.Count);
    private readonly ResponseBuffer _towardsNull = new(array);
    private readonly Complex[] _before = new Complex[array.Count];

    /// <summary>Changes the weights in place, and returns their |Σ response·w| at the beam's peak.</summary>
    public double Place(Draft draft, NullConditions conditions, Complex[] weights)
    {
        weights.CopyTo(_before, 0);
        var peak = draft.Aims.Count > 0 ? 0 : RmsField(draft);
        for (var aim = 0; aim < draft.Aims.Count; aim++)
        {
            var onAxis = draft.TowardsAim(aim).Co.Apply(_before).Magnitude;
            RefuseInsideMainBeam(draft, conditions.Plan, draft.Aims[aim], onAxis);
            peak = Math.Max(peak, onAxis);
        }

        if (draft.IsPhaseOnly)
        {
            _projection.ApplyByPhase(conditions, weights, peak, draft.Cancellation);
        }
        else
        {
            _projection.Apply(conditions, weights, peak, draft.Cancellation);
        }

        var lossDb = LossDb(draft, weights);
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

        if (lossDb > WarnLossDb && draft.Warnings is not null)
        {
            draft.Warnings.Add(
                Invariant(
                    $"The nulls cost the beam about {lossDb:0.0} dB, and may move its peak. Use fewer or narrower nulls, farther from it."
                )
            );
        }

        if (
            draft is { IsPhaseOnly: true, Warnings: not null }
            && Units.FlooredDb(NullProjection.Depth(weights, conditions.Samples, peak)) is > ShallowDb and var depthDb
        )
        {
            draft.Warnings.Add(Invariant($"With phase alone the nulls reach only about {depthDb:0} dB. Use fewer or narrower nulls."));
        }

        // A single beam keeps its value on its axis, where its level is free.
        if (draft.Aims.Count == 1 && !draft.IsPhaseOnly)
        {
            var towardsAim = draft.TowardsAim(0).Co;
            var scale = towardsAim.Apply(_before) / towardsAim.Apply(weights);
            for (var element = 0; element < weights.Length; element++)
            {
                weights[element] *= scale;
            }
        }

        return peak;
    }

    private double RmsField(Draft draft) =>
        array.Count * Math.Sqrt(new FarField(array, draft.FrequencyHz, _before).MeanPowerCancellably(draft.Cancellation));

    /// <summary>Directivity goes roughly as the field over the weights' norm. With no aim, the norm itself says how much is left.</summary>
    private double LossDb(Draft draft, Complex[] nulled)
    {
        var kept = NullProjection.Norm(nulled) / NullProjection.Norm(_before);
        var least = draft.Aims.Count == 0 ? kept : double.PositiveInfinity;
        for (var aim = 0; aim < draft.Aims.Count; aim++)
        {
            var row = draft.TowardsAim(aim).Co;
            least = Math.Min(least, row.Apply(nulled).Magnitude / row.Apply(_before).Magnitude / kept);
        }

        return -Units.AmplitudeToDb(least);
    }

    /// <summary>Inside means that the field stays above half power all the way from the beam's axis to the null's nearest edge.</summary>
    private void RefuseInsideMainBeam(Draft draft, NullPlan plan, Direction aim, double onAxis)
    {
        const int Steps = 6;
        var halfPower = HalfPowerAmplitude * onAxis;
        for (var index = 0; index < plan.Centres.Length; index++)
        {
            var wanted = draft.Command.Nulls![index];
            if ((wanted.WidthDeg ?? 0) == 0 && plan.Centres[index].Apply(_before).Magnitude < halfPower)
            {
                continue;
            }

            var centre = Aim.Of(wanted).ToDirection(array.Mounting);
            var local = Rotation.FromAngles(aim.ThetaDeg, aim.PhiDeg).Inverse.Apply(centre);
            var gapDeg = Math.Max(0, local.ThetaDeg - ((wanted.WidthDeg ?? 0) / 2));
            var isInside = true;
            for (var step = Steps; isInside && step > 0; step--)
            {
                draft.Cancellation.ThrowIfCancellationRequested();
                draft.Response.Fill(aim.Moved(gapDeg * step / Steps, local.PhiDeg), _towardsNull);
                isInside = _towardsNull.Co.Apply(_before).Magnitude >= halfPower;
            }

            if (isInside)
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
