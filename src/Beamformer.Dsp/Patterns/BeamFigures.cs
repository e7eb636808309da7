using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Patterns;

/// <summary>The figures of a pattern. One that the pattern does not have, such as the beamwidth of an even glow, is null.</summary>
public class BeamFigures
{
    internal BeamFigures() { }

    /// <summary>A copy, for a report that adds to the figures.</summary>
    internal BeamFigures(BeamFigures figures)
    {
        Peak = figures.Peak;
        DirectivityDbi = figures.DirectivityDbi;
        BeamwidthDeg = figures.BeamwidthDeg;
        BeamwidthThetaDeg = figures.BeamwidthThetaDeg;
        BeamwidthPhiDeg = figures.BeamwidthPhiDeg;
        SidelobeDb = figures.SidelobeDb;
        LevelDb = figures.LevelDb;
        PointingErrorDeg = figures.PointingErrorDeg;
        CrossPolarDb = figures.CrossPolarDb;
        AxialRatioDb = figures.AxialRatioDb;
        EirpDbm = figures.EirpDbm;
        RealisedGainDbi = figures.RealisedGainDbi;
        GOverTDbK = figures.GOverTDbK;
        ElementGainDbi = figures.ElementGainDbi;
        Beams = figures.Beams;
    }

    /// <summary>The directivity at the peak.</summary>
    public double DirectivityDbi { get; internal init; }

    /// <summary>θ of the peak.</summary>
    public double PeakThetaDeg => Peak.ThetaDeg;

    /// <summary>φ of the peak.</summary>
    public double PeakPhiDeg => Peak.PhiDeg;

    /// <summary>The full width between half-power points: the mean of the principal cuts that have one.</summary>
    /// <remarks>A pattern with no aim, such as a phase mode's, has it only if the two cuts nearly agree.</remarks>
    public double? BeamwidthDeg { get; internal init; }

    /// <summary>The half-power width along the meridian through the peak.</summary>
    public double? BeamwidthThetaDeg { get; internal init; }

    /// <summary>The half-power width along the great circle that crosses that meridian at the peak.</summary>
    public double? BeamwidthPhiDeg { get; internal init; }

    /// <summary>The highest lobe outside the main lobes, anywhere on the sphere, relative to the peak.</summary>
    public double? SidelobeDb { get; internal init; }

    /// <summary>The field at the peak, relative to every element at full drive and in phase there.</summary>
    public double LevelDb { get; internal init; }

    /// <summary>The angle from the peak to the nearest direction in which a beam was sent.</summary>
    public double? PointingErrorDeg { get; internal init; }

    /// <summary>The opposite polarisation at the peak, relative to the wanted one. Only polarised elements have it.</summary>
    public double? CrossPolarDb { get; internal init; }

    /// <summary>The <see cref="AimFigures.AxialRatioDb"/> at the peak.</summary>
    public double? AxialRatioDb { get; internal init; }

    /// <summary>The <see cref="AimFigures.EirpDbm"/> at the peak.</summary>
    public double? EirpDbm { get; internal init; }

    /// <summary>The <see cref="AimFigures.RealisedGainDbi"/> at the peak.</summary>
    public double? RealisedGainDbi { get; internal init; }

    /// <summary>The <see cref="AimFigures.GOverTDbK"/> at the peak.</summary>
    public double? GOverTDbK { get; internal init; }

    /// <summary>The element's gain that those rest on: <see cref="Elements.RfChain.ElementGainDbi"/>, or its default.</summary>
    public double? ElementGainDbi { get; internal init; }

    /// <summary>For each beam that has an aim, in their order, the figures towards it.</summary>
    public IReadOnlyList<AimFigures> Beams { get; internal init; } = [];

    internal Direction Peak { get; init; }
}
