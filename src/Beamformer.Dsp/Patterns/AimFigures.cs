using Beamformer.Dsp.Geometry;

namespace Beamformer.Dsp.Patterns;

/// <summary>What a pattern gives towards one beam's aim, wherever its peak is.</summary>
public sealed class AimFigures
{
    internal AimFigures() { }

    /// <summary>θ of the aim.</summary>
    public double ThetaDeg => Aim.ThetaDeg;

    /// <summary>φ of the aim.</summary>
    public double PhiDeg => Aim.PhiDeg;

    /// <summary>The directivity.</summary>
    public double DirectivityDbi { get; internal init; }

    /// <summary>The field, relative to every element at full drive and in phase there.</summary>
    public double LevelDb { get; internal init; }

    /// <summary>The angle to the top of the lobe that the aim lies on.</summary>
    public double PointingErrorDeg { get; internal init; }

    /// <summary>The opposite polarisation, relative to the wanted one. Only polarised elements have it.</summary>
    public double? CrossPolarDb { get; internal init; }

    /// <summary>The polarisation ellipse's long axis over its short one: 0 dB if circular. Only polarised elements have it.</summary>
    public double? AxialRatioDb { get; internal init; }

    /// <summary>The EIRP in the wanted polarisation, if the array's <see cref="AntennaArray.Rf"/> gives a power.</summary>
    public double? EirpDbm { get; internal init; }

    /// <summary>The EIRP over the power that all the channels put out, if the array has an <see cref="AntennaArray.Rf"/>.</summary>
    public double? RealisedGainDbi { get; internal init; }

    /// <summary>G/T, if the array's <see cref="AntennaArray.Rf"/> gives a noise figure.</summary>
    public double? GOverTDbK { get; internal init; }

    internal Direction Aim { get; init; }
}
