using Beamformer.Dsp;

namespace Beamformer.Hardware.Settings;

/// <summary>What depends on the board around an ADAR1000, and what is not known for certain of the chip.</summary>
public sealed record Adar1000Settings
{
    // The data sheet's sensor: code 145 at 25 °C, and 0.8 codes a degree.
    private const double RoomCode = 145;
    private const double RoomTemperatureC = 25;
    private const double SensorSlopeC = 1.25;

    private readonly double? _temperatureSlopeC;
    private readonly double? _temperatureOffsetC;

    /// <summary>The gate bias of external power amplifiers. It is not written unless given, since a wrong one can destroy them.</summary>
    public BiasSettings? PaBias { get; init; }

    /// <summary>The bias of external low-noise amplifiers. It is not written unless given.</summary>
    public BiasSettings? LnaBias { get; init; }

    /// <summary>Whether the chip drives an external transmit/receive switch.</summary>
    public bool SwitchDriver { get; init; }

    /// <summary>Bit 7 of register 0x030, which picks the switch driver's pin. Sources disagree on which value picks which.</summary>
    public int SwitchPinBit { get; init; }

    /// <summary>Bit 7 of register 0x031, the switch driver's polarity. With 1, TR_SW_POS is high in receive and low in transmit.</summary>
    public int SwitchSenseBit { get; init; } = 1;

    /// <summary>Register 0x035, the bias of the chip's own receive path. Both 85 and 22 are in use.</summary>
    public int RxBiasCode { get; init; } = 0x55;

    /// <summary>Writes the idle path's attenuator bit too, for chips on which the two paths prove to share it.</summary>
    public bool MirrorAttenuator { get; init; }

    /// <summary>The wait after the soft reset, which chips with an external bias do not get.</summary>
    public int ResetWaitMs { get; init; } = 10;

    /// <summary>The temperature sensor's degrees Celsius for each code. 1.25 by default, or 1 where only the offset is given.</summary>
    public double TemperatureSlopeC
    {
        get => _temperatureSlopeC ?? (_temperatureOffsetC is null ? SensorSlopeC : 1);
        init => _temperatureSlopeC = value;
    }

    /// <summary>The temperature at code 0. By default, that which makes code 145 read 25 °C.</summary>
    public double TemperatureOffsetC
    {
        get => _temperatureOffsetC ?? (RoomTemperatureC - (RoomCode * TemperatureSlopeC));
        init => _temperatureOffsetC = value;
    }

    internal bool HasExternalBias => PaBias is not null || LnaBias is not null;

    internal Adar1000Settings Validated()
    {
        PaBias?.Check("paBias");
        PaBias?.RequireOffIsNotOn("paBias");
        LnaBias?.Check("lnaBias");
        Require.InRange(SwitchSenseBit, 0, 1, "switchSenseBit");
        Require.InRange(SwitchPinBit, 0, 1, "switchPinBit");
        Require.InRange(RxBiasCode, 0, 127, "rxBiasCode");
        Require.InRange(ResetWaitMs, 0, 100, "resetWaitMs");
        Require.InRange(TemperatureSlopeC, -10, 10, "temperatureSlopeC");
        Require.InRange(_temperatureOffsetC ?? 0, -1000, 1000, "temperatureOffsetC");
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

    /// <summary>A gate conducts more as it nears 0 V, and the safe state holds it at <see cref="OffV"/>.</summary>
    internal void RequireOffIsNotOn(string place) =>
        Require.That(
            OffV <= OnV && OffV < 0,
            $"{place}.offV",
            $"{OffV} V would turn the amplifiers fully on in the safe state; give their pinch-off voltage, which is below onV ({OnV} V)."
        );
}
