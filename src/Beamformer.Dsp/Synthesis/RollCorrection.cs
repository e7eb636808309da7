using System.Numerics;
using Beamformer.Dsp.Elements;

namespace Beamformer.Dsp.Synthesis;

/// <summary>
/// The weights of patches with no fit: the scalar ones, each turned back by the phase that its patch's roll gives towards the beam. For
/// a right-hand patch with axes x̂ and ŷ that factor is e^{jγ}, with γ = atan2(ŷ·θ̂ − x̂·φ̂, x̂·θ̂ + ŷ·φ̂).
/// </summary>
internal static class RollCorrection
{
    /// <summary>Whether it serves as the exact compensation. A fit does better for low sidelobes, and for beams that have no one axis.</summary>
    public static bool ReplacesFit(AntennaArray array, BeamCommand command)
    {
        if (array.Patch is not { IsCircular: true } || !array.Layout.IsGeodesic || array.IsCoupled || array.Learnt is not null)
        {
            return false;
        }

        var isTooLargeToFit = array.Count - array.Unused.Count > Limits.MaxFitElements;
        return isTooLargeToFit || (array.Unused.IsEmpty && command.Beams.All(beam => !GainsFromFit(beam)));
    }

    /// <summary>Of all but the maxGain beams, which are matched to the patches already.</summary>
    public static Complex[] Weights(
        AntennaArray array,
        BeamCommand command,
        Polarization polarization,
        double frequencyHz,
        CancellationToken cancellation
    )
    {
        var patch = array.Patch!;
        var feeds = Array.ConvertAll(ArrayResponse.OrientationsOf(array), orientation => patch.FeedOf(orientation));

        // A circular patch puts half of its power into either linear polarisation.
        var scale = patch.IsCircular && polarization is not (Polarization.Rhcp or Polarization.Lhcp) ? 2 : 1;
        var weights = new Complex[array.Count];
        foreach (var beam in command.Beams.Where(beam => beam.Kind is BeamKind.Pencil || HasSeries(beam)))
        {
            var wanted = new WantedPattern([beam], array.Mounting, cancellation);
            var scalars = ReferenceWeights.OfModes(array, wanted, command.Compensation, frequencyHz, cancellation);
            var axis = WantedPattern.RotationOf(beam, array.Mounting).Axis;
            for (var channel = 0; channel < weights.Length; channel++)
            {
                var antenna = array.Learnt?.Antennas[channel][0] ?? channel;
                var boresight = array.Normals[antenna];
                var towards = HasAxis(beam) ? axis : boresight;
                var share = PatchPattern
                    .Carried(feeds[antenna], boresight.Unit, towards.Unit)
                    .Along(ArrayResponse.Basis(polarization, towards).Co);
                weights[channel] += scale * Complex.Conjugate(share) * scalars[channel];
            }
        }

        return weights;
    }

    private static bool HasSeries(Beam beam) => beam.Kind == BeamKind.PhaseMode || beam.Modes is not null;

    private static bool HasAxis(Beam beam) => beam.Kind is not (BeamKind.PhaseMode or BeamKind.Coefficients);

    private static bool GainsFromFit(Beam beam) =>
        beam.Taper == Taper.Chebyshev || beam.Kind is BeamKind.PhaseMode or BeamKind.Coefficients or BeamKind.Difference or BeamKind.Shaped;
}
