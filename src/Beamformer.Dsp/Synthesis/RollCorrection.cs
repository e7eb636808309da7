using System.Numerics;
using Beamformer.Dsp.Elements;

namespace Beamformer.Dsp.Synthesis;

/// <summary>
/// The weights of patches with no fit: the scalar ones, each turned back by the phase that its patch's roll gives towards the beam. For
/// a right-hand patch with axes x̂ and ŷ that factor is e^{jγ}, with γ = atan2(ŷ·θ̂ − x̂·φ̂, x̂·θ̂ + ŷ·φ̂).
/// </summary>
internal sealed class RollCorrection(AntennaArray array)
{
    private readonly FieldVector[] _feeds = Array.ConvertAll(ArrayResponse.OrientationsOf(array), orientation =>
        array.Patch!.FeedOf(orientation)
    );
    private readonly Complex[] _factors = new Complex[array.Count];

    /// <summary>Whether it serves as the exact compensation. A fit does better for low sidelobes, and for beams that have no one axis.</summary>
    public static bool ReplacesFit(AntennaArray array, BeamCommand command)
    {
        if (array.Patch is not { IsCircular: true } || !array.Layout.IsGeodesic || array.IsCoupled || array.Learnt is not null)
        {
            return false;
        }

        var isTooLargeToFit = array.Count - array.Unused.Count > Limits.MaxQuickFitElements;
        return isTooLargeToFit || (array.Unused.IsEmpty && command.Beams.All(beam => !GainsFromFit(beam)));
    }

    /// <summary>For each antenna, what multiplies a pencil's or a series' scalar weight. The next call writes over them.</summary>
    public ReadOnlySpan<Complex> FactorsFor(Beam beam, in Placing placing, Polarization polarization)
    {
        // A circular patch puts half of its power into either linear polarisation.
        var scale =
            Units.Phasor(0, placing.TurnDeg)
            * (array.Patch!.IsCircular && polarization is not (Polarization.Rhcp or Polarization.Lhcp) ? 2 : 1);
        var hasAxis = HasAxis(beam);
        var onAxis = ArrayResponse.Basis(polarization, placing.Axis).Co;
        for (var antenna = 0; antenna < _factors.Length; antenna++)
        {
            var boresight = array.Normals[antenna];
            var share = hasAxis
                ? PatchPattern.Carried(_feeds[antenna], boresight.Unit, placing.Axis.Unit).Along(onAxis)
                : _feeds[antenna].Along(ArrayResponse.Basis(polarization, boresight).Co);
            _factors[antenna] = scale * Complex.Conjugate(share);
        }

        return _factors;
    }

    private static bool HasAxis(Beam beam) => beam.Kind is not (BeamKind.PhaseMode or BeamKind.Coefficients);

    private static bool GainsFromFit(Beam beam) =>
        beam.Taper == Taper.Chebyshev || beam.Kind is BeamKind.PhaseMode or BeamKind.Coefficients or BeamKind.Difference or BeamKind.Shaped;
}
