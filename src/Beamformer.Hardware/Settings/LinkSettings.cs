using System.Text.Json.Serialization;

namespace Beamformer.Hardware.Settings;

/// <summary>A way from the host to a bus of chips.</summary>
[JsonPolymorphic(TypeDiscriminatorPropertyName = "kind")]
[JsonDerivedType(typeof(SimulatedLinkSettings), "simulated")]
[JsonDerivedType(typeof(SpiLinkSettings), "spi")]
[JsonDerivedType(typeof(Ft232HLinkSettings), "ft232h")]
[JsonDerivedType(typeof(SerialLinkSettings), "serial")]
[JsonDerivedType(typeof(TcpLinkSettings), "tcp")]
public abstract record LinkSettings
{
    private protected LinkSettings() { }

    /// <summary>
    /// A pin that is high while a beam is latched. It falls before anything else when the array goes safe. Hardware with no
    /// attenuators needs one on every link.
    /// </summary>
    public int? RfEnablePin { get; init; }

    /// <summary>A pin that is pulsed after every beam that this link latches, to trigger an instrument.</summary>
    public int? SyncPin { get; init; }

    /// <summary>An input whose rising edges step a triggered scan. Only spi and simulated links can have one.</summary>
    public int? TriggerPin { get; init; }

    internal abstract string Kind { get; }

    /// <summary>The hardware that the link takes for itself, which no other link may name.</summary>
    internal abstract string? Resource { get; }

    /// <summary>The clock that the chips see, at most.</summary>
    internal virtual double? BusClockHz => null;

    /// <summary>The most bytes that can be sent while a select is held.</summary>
    internal virtual int TransferLimitBytes => int.MaxValue;

    /// <summary>Whether the far end may be plugged in later, so that its absence at start-up is a fault that heals.</summary>
    internal virtual bool IsRemovable => false;

    /// <summary>The pins that the link drives for its own ends, each with its key.</summary>
    internal virtual IEnumerable<(string Key, int Pin)> OwnPins =>
        new (string Key, int? Pin)[] { ("rfEnablePin", RfEnablePin), ("syncPin", SyncPin) }
            .Where(use => use.Pin is not null)
            .Select(use => (use.Key, use.Pin!.Value));

    /// <summary>The selects and pins that this kind of link can have.</summary>
    internal virtual (int MaxSelect, int MinPin, int MaxPin) Lines => (int.MaxValue, 0, 65535);

    /// <summary>Names the set of pins that the link draws on, where other links may draw on it too.</summary>
    internal virtual string? SharedPinSet => null;

    internal abstract LinkSettings Validated();
}

/// <summary>A bus of emulated chips, which decode the bytes that real ones would get.</summary>
public sealed record SimulatedLinkSettings : LinkSettings
{
    internal override string Kind => "simulated";

    internal override string? Resource => null;

    internal override LinkSettings Validated() => this;
}
