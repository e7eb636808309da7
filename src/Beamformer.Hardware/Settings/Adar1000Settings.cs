using Beamformer.Dsp;

namespace Beamformer.Hardware.Settings;

/// <summary>What depends on the board around an ADAR1000, and what is not known for certain of the chip.</summary>
public sealed record Adar1000Settings
{
    /// <summary>The gate bias of external power amplifiers. It is not written unless given, since a wrong one can destroy them.</summary>
    public BiasSettings? PaBias { get; init; }

    /// <summary>The bias of external low-noise amplifiers. It is not written unless given.</summary>
    public BiasSettings? LnaBias { get; init; }

    /// <summary>Whether the chip drives an external transmit/receive switch.</summary>
    public bool SwitchDriver { get; init; }

    /// <summary>Bit 7 of register 0x030, which picks the switch driver's pin. Sources disagree on which value picks which.</summary>
    public int SwitchPinBit { get; init; }

    /// <summary>Register 0x035, the bias of the chip's own receive path. Both 85 and 22 are in use.</summary>
    public int RxBiasCode { get; init; } = 0x55;

    /// <summary>Writes the idle path's attenuator bit too, for chips on which the two paths prove to share it.</summary>
    public bool MirrorAttenuator { get; init; }

    /// <summary>The wait after the soft reset.</summary>
    public int ResetWaitMs { get; init; } = 10;

    /// <summary>The temperature sensor's degrees Celsius for each code.</summary>
    public double TemperatureSlopeC { get; init; } = 1;

    /// <summary>The temperature at code 0.</summary>
    public double TemperatureOffsetC { get; init; } = -78;

    internal Adar1000Settings Validated()
    {
        PaBias?.Check("paBias");
        LnaBias?.Check("lnaBias");
        Require.InRange(SwitchPinBit, 0, 1, "switchPinBit");
        Require.InRange(RxBiasCode, 0, 127, "rxBiasCode");
        Require.InRange(ResetWaitMs, 0, 100, "resetWaitMs");
        Require.InRange(TemperatureSlopeC, -10, 10, "temperatureSlopeC");
        Require.InRange(TemperatureOffsetC, -1000, 1000, "temperatureOffsetC");
        return this;
    }
}

/// <summary>The two levels of a bias output, each from −4.8 V to 0 V.</summary>
public sealed record BiasSettings
{
    /// <summary>The level while the amplifier's path is chosen.</summary>
    public required double OnV { get; init; }

    /// <summary>The level at other times.</summary>
    public required double OffV { get; init; }

    internal void Check(string place)
    {
        Require.InRange(OnV, -4.8, 0, $"{place}.onV");
        Require.InRange(OffV, -4.8, 0, $"{place}.offV");
    }
}
