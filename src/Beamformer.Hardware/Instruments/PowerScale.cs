namespace Beamformer.Hardware.Instruments;

/// <summary>Turns a power reading into the amplitude √mW.</summary>
/// <param name="instrument">Its name, for a message.</param>
/// <param name="unit">dBm, mW or W. Null is dBm, for as long as the readings look like it.</param>
internal sealed class PowerScale(string instrument, string? unit)
{
    // Up to +13 dBm in watts. Real readings do not stay this near to 0 dBm.
    private const double LargestWatts = 0.02;
    private const int SuspectLimit = 4;

    // A trial on a meter's own 0 dBm reference is shorter than this.
    private const int SuspectLimitInDbm = 30;

    private int _suspects;

    /// <summary>Null if it is no power.</summary>
    public double? AmplitudeOf(double value)
    {
        _suspects = unit is null or "dBm" && Math.Abs(value) < LargestWatts ? _suspects + 1 : 0;
        if (_suspects >= (unit is null ? SuspectLimit : SuspectLimitInDbm))
        {
            throw new UntrustedReadingsException(
                $"{instrument}: its readings are all about 0, as watts would be; look at its screen, and give unit=W if they are."
            );
        }

        var milliwatts = unit switch
        {
            "W" => 1000 * value,
            "mW" => value,
            _ => Math.Pow(10, value / 10),
        };

        // A zeroed sensor reads slightly negative watts in its noise.
        return double.IsFinite(milliwatts) ? Math.Sqrt(Math.Max(0, milliwatts)) : null;
    }
}
