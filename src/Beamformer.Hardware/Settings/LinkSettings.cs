using System.Text.Json.Serialization;
using Beamformer.Dsp;
using Beamformer.Hardware.Links;

namespace Beamformer.Hardware.Settings;

/// <summary>A way from the host to a bus of chips.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(SimulatedLinkSettings), "simulated")]
[JsonDerivedType(typeof(SpiLinkSettings), "spi")]
public abstract record LinkSettings
{
    private protected LinkSettings()
    {
    }

    internal abstract string Kind { get; }

    /// <summary>The hardware that the link takes for itself, which no other link may name.</summary>
    internal abstract string? Resource { get; }

    /// <summary>The clock that the chips see, where the host knows it.</summary>
    internal virtual double? BusClockHz => null;

    /// <summary>The most bytes that can be sent while a select is held.</summary>
    internal virtual int TransferLimitBytes => int.MaxValue;

    internal abstract LinkSettings Validated();

    /// <summary>The real link, not yet opened, or null where emulated chips always stand in.</summary>
    internal abstract ILink? CreateLink(LinkWiring wiring);
}

/// <summary>A bus of emulated chips, which decode the bytes that real ones would get.</summary>
public sealed record SimulatedLinkSettings : LinkSettings
{
    internal override string Kind => "simulated";

    internal override string? Resource => null;

    internal override LinkSettings Validated() => this;

    internal override ILink? CreateLink(LinkWiring wiring) => null;
}

/// <summary>An SPI bus through Linux's spidev. Select n is the device /dev/spidevBUS.n.</summary>
public sealed record SpiLinkSettings : LinkSettings
{
    /// <summary>The bus number.</summary>
    public int Bus { get; init; }

    /// <summary>The clock. 1 MHz by default.</summary>
    public double ClockHz { get; init; } = 1e6;

    /// <summary>The SPI mode, from 0 to 3. Every built-in part takes 0.</summary>
    public int Mode { get; init; }

    /// <summary>The kernel's spidev.bufsiz, which is 4096 unless it was raised at boot.</summary>
    public int MaxTransferBytes { get; init; } = 4096;

    internal override string Kind => "spi";

    internal override string Resource => $"SPI bus {Bus}";

    internal override double? BusClockHz => ClockHz;

    internal override int TransferLimitBytes => MaxTransferBytes;

    internal override LinkSettings Validated()
    {
        Require.InRange(Bus, 0, 32767, "bus");
        Require.InRange(ClockHz, 1e3, 2e8, "clockHz");
        Require.InRange(Mode, 0, 3, "mode");
        Require.InRange(MaxTransferBytes, 16, 1 << 24, "maxTransferBytes");
        return this;
    }

    internal override ILink CreateLink(LinkWiring wiring) => new DirectLink(new SpiBus(new SpidevPorts(this), wiring.Selects));
}
