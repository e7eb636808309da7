using Beamformer.Dsp.Elements;
using static System.FormattableString;

namespace Beamformer.Dsp.Patterns;

/// <summary>Turns a field's |Σ drive·ĝ·e^{jβr·u}|², where ĝ has a peak of 1, into EIRP, realised gain and G/T.</summary>
internal sealed class PowerBudget
{
    private const double RoomTemperatureK = 290;

    // Leaving coupling out of the sum moves the gain by a few tenths of a decibel.
    private const double ExcessGainDb = 0.5;

    private readonly RfChain _rf;
    private readonly double _drivePowerDb;

    // From the field's own power, in decibels, to the gain over one channel's full drive.
    private readonly double _offsetDb;

    /// <param name="rf">The chain.</param>
    /// <param name="array">The antennas.</param>
    /// <param name="frequencyHz">The frequency.</param>
    /// <param name="drivePower">Σ|drive|², where 1 is a channel at 0 dB.</param>
    public PowerBudget(RfChain rf, AntennaArray array, double frequencyHz, double drivePower)
    {
        _rf = rf;
        _drivePowerDb = Units.PowerToDb(drivePower);
        var scale = ElementScale.Of(array, frequencyHz);
        ElementGainDbi = rf.ElementGainDbi ?? DefaultElementGainDbi(array, scale);
        _offsetDb = ElementGainDbi - rf.LossDb + Units.AmplitudeToDb(array.Count) - Units.PowerToDb(scale.PeakPower);
    }

    /// <summary>As it was given, or else the default.</summary>
    public double ElementGainDbi { get; }

    /// <summary>No antenna gains more than its directivity, so the element's gain must be too high for this array.</summary>
    public static IEnumerable<string> Warnings(BeamFigures figures)
    {
        if (figures.RealisedGainDbi - figures.DirectivityDbi is { } excessDb and > ExcessGainDb)
        {
            yield return Invariant(
                $"The realised gain is {excessDb:0.0} dB above the directivity, which no antenna can be, so EIRP and G/T are at least that much too high. "
            ) + "Set rf.elementGainDbi to the gain of an element among its neighbours, which is less than a lone one's.";
        }
    }

    public double? EirpDbm(double fieldDb) => _rf.ElementPowerDbm + fieldDb + _offsetDb;

    public double RealisedGainDbi(double fieldDb) => fieldDb + _offsetDb - _drivePowerDb;

    /// <summary>At the receivers' inputs, where the loss has taken some of the antennas' noise and added its own.</summary>
    public double? GOverTDbK(double fieldDb)
    {
        if (_rf.NoiseFigureDb is not { } noiseFigureDb)
        {
            return null;
        }

        var passed = Math.Pow(10, -_rf.LossDb / 10);
        var feedK = (passed * (_rf.AntennaTemperatureK ?? RoomTemperatureK)) + ((1 - passed) * RoomTemperatureK);
        var receiverK = (Math.Pow(10, noiseFigureDb / 10) - 1) * RoomTemperatureK;
        return RealisedGainDbi(fieldDb) - Units.PowerToDb(feedK + receiverK);
    }

    private static double DefaultElementGainDbi(AntennaArray array, ElementScale scale)
    {
        var wavelengthM = Units.SpeedOfLightMPerS / scale.FrequencyHz;
        var ofArea = 4 * Math.PI * array.Layout.CellAreaM2 / (wavelengthM * wavelengthM);
        return Units.PowerToDb(Math.Min(scale.PeakPower / scale.MeanPower, ofArea));
    }
}
