using Beamformer.Dsp;

namespace Beamformer.Hardware.Settings;

/// <summary>An SPI bus that the host drives itself.</summary>
public abstract record HostBusSettings : LinkSettings
{
    private const int MaxDecoderPins = 12;

    private protected HostBusSettings() { }

    /// <summary>The clock. 1 MHz by default.</summary>
    public double ClockHz { get; init; } = 1e6;

    /// <summary>The SPI mode, from 0 to 3. Every built-in part takes 0.</summary>
    public int Mode { get; init; }

    /// <summary>Select n is the n-th of these pins, active low. The port's own select then goes unconnected.</summary>
    public IReadOnlyList<int>? SelectPins { get; init; }

    /// <summary>Select n is output n of an address decoder on these pins, lowest bit first. The port's own select enables it.</summary>
    public IReadOnlyList<int>? DecoderPins { get; init; }

    /// <summary>Which of the port's own selects carries the data when there are select pins or a decoder.</summary>
    public int CarrierSelect { get; init; }

    internal override double? BusClockHz => ClockHz;

    internal bool HasExtraSelects => (SelectPins ?? DecoderPins) is not null;

    internal override IEnumerable<(string Key, int Pin)> OwnPins =>
        [
            .. base.OwnPins,
            .. (SelectPins ?? []).Select(pin => ("selectPins", pin)),
            .. (DecoderPins ?? []).Select(pin => ("decoderPins", pin)),
        ];

    private protected int? MaxExtraSelect => SelectPins?.Count - 1 ?? (1 << DecoderPins?.Count) - 1;

    internal override LinkSettings Validated()
    {
        Require.InRange(ClockHz, 1e3, 2e8, "clockHz");
        Require.InRange(Mode, 0, 3, "mode");
        Require.InRange(CarrierSelect, 0, 255, "carrierSelect");
        Require.That(
            SelectPins is null || DecoderPins is null,
            "decoderPins",
            "a link has select pins or a decoder, not both; remove one."
        );
        Require.That(SelectPins is not { Count: 0 }, "selectPins", "the list is empty; give a pin for each select, or remove it.");
        Require.That(DecoderPins is null or { Count: >= 1 and <= MaxDecoderPins }, "decoderPins", $"give 1 to {MaxDecoderPins} pins.");
        return this;
    }
}

/// <summary>An SPI bus through Linux's spidev. Select n is the device /dev/spidevBUS.n.</summary>
public sealed record SpiLinkSettings : HostBusSettings
{
    /// <summary>The bus number.</summary>
    public int Bus { get; init; }

    /// <summary>The kernel's spidev.bufsiz, which is 4096 unless it was raised at boot.</summary>
    public int MaxTransferBytes { get; init; } = 4096;

    /// <summary>How the host's pins are driven.</summary>
    public GpioSettings Gpio { get; init; } = new();

    internal override string Kind => "spi";

    internal override string Resource => $"SPI bus {Bus}";

    // A pin can stay low over any number of the kernel's transfers.
    internal override int TransferLimitBytes => SelectPins is null ? MaxTransferBytes : int.MaxValue;

    internal override (int MaxSelect, int MinPin, int MaxPin) Lines => (MaxExtraSelect ?? 255, 0, 65535);

    internal override string SharedPinSet => $"GPIO chip {Gpio.Chip}";

    internal override LinkSettings Validated()
    {
        Require.InRange(Bus, 0, 32767, "bus");
        Require.InRange(MaxTransferBytes, 16, 1 << 24, "maxTransferBytes");
        InvalidInputException.Within("gpio", Gpio.Validated);
        return base.Validated();
    }
}

/// <summary>An SPI bus on an FTDI FT232H. Select n is pin 3 + n, where pins 0 to 7 are D0 to D7 and 8 to 15 are C0 to C7.</summary>
public sealed record Ft232HLinkSettings : HostBusSettings
{
    internal const int FirstSelectPin = 3;
    internal const int LongestWriteBytes = 65532;
    private const int LastPin = 15;
    private const int BaseClockKHz = 30_000;

    /// <summary>Which adapter, where there are several.</summary>
    public string? SerialNumber { get; init; }

    internal override string Kind => "ft232h";

    internal override string Resource => $"the FT232H {SerialNumber}".TrimEnd();

    internal override double? BusClockHz => 1e3 * BaseClockKHz / Divisor;

    /// <summary>
    /// The library rounds its clock up, to 30 MHz / floor(30000 / kHz). Asked for this, it gives <see cref="BusClockHz"/> or less.
    /// </summary>
    internal int RequestedClockHz => 1000 * (BaseClockKHz / Divisor);

    internal override int TransferLimitBytes => SelectPins is null ? LongestWriteBytes : int.MaxValue;

    internal override (int MaxSelect, int MinPin, int MaxPin) Lines =>
        (MaxExtraSelect ?? (LastPin - FirstSelectPin), FirstSelectPin, LastPin);

    private int Divisor => (int)Math.Ceiling(1e3 * BaseClockKHz / ClockHz);

    internal override LinkSettings Validated()
    {
        Require.That(Mode == 0, "mode", "the FT232H library keeps the clock low between words, so only mode 0 is right; remove this.");
        Require.InRange(CarrierSelect, 0, LastPin - FirstSelectPin, "carrierSelect");
        return base.Validated();
    }
}
