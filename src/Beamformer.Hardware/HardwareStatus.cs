using System.Collections.Immutable;
using Beamformer.Dsp.Quantization;
using Beamformer.Dsp.Synthesis;

namespace Beamformer.Hardware;

/// <summary>What the array is doing.</summary>
public enum ArrayState
{
    /// <summary>Every attenuator is at its maximum.</summary>
    Safe,

    /// <summary>A beam is latched.</summary>
    Active,

    /// <summary>A link is down. The others are safe.</summary>
    Faulted,
}

/// <summary>The health of one link.</summary>
public sealed class LinkStatus
{
    internal LinkStatus(Links.LinkRunner runner, bool simulated, bool isStaged)
    {
        (Name, Kind, Simulated) = (runner.Wiring.Name, runner.Wiring.Settings.Kind, simulated);
        (Fault, Faults, Retries, Temperatures) = (runner.Fault, runner.FaultCount, runner.Retries, runner.Readings);
        var replies = runner.Replies;
        Latency = replies?.Latency;
        FrameTime = runner.Wiring.Cost.TimeWith(replies, isStaged);
    }

    /// <summary>The link's name in the settings.</summary>
    public string Name { get; }

    /// <summary>Whether the link is connected and working.</summary>
    public bool Up => Fault is null;

    /// <summary>Its kind in the settings, such as "spi".</summary>
    public string Kind { get; }

    /// <summary>Whether emulated chips stand behind it.</summary>
    public bool Simulated { get; }

    /// <summary>Why it is down.</summary>
    public string? Fault { get; }

    /// <summary>How often it has gone down.</summary>
    public int Faults { get; }

    /// <summary>How often a request to its controller had to be sent again.</summary>
    public long Retries { get; }

    /// <summary>The median time by which its controller's latest replies came later than the wires allow. Null if none answers.</summary>
    public TimeSpan? Latency { get; }

    /// <summary>The least time for an update of every chip, with <see cref="Latency"/> for each reply. Zero with no wires.</summary>
    public TimeSpan FrameTime { get; }

    /// <summary>The latest readings of its chips that have a sensor.</summary>
    public ImmutableArray<ChipReading> Temperatures { get; }
}

/// <summary>The hardware at one moment.</summary>
public sealed class HardwareStatus
{
    internal HardwareStatus() { }

    /// <summary>What the array is doing.</summary>
    public ArrayState State { get; internal init; }

    /// <summary>How many frames have been latched, the safe ones included.</summary>
    public long Sequence { get; internal init; }

    /// <summary>The codes last latched. Chips behind a link that is down may hold others.</summary>
    public ImmutableArray<ChannelCodes> Codes { get; internal init; }

    /// <summary>The health of each link.</summary>
    public ImmutableArray<LinkStatus> Links { get; internal init; }

    /// <summary>The fault that last made the array safe. It stays, also after the link is back, until the next beam.</summary>
    public string? LastFault { get; internal init; }

    /// <summary>The path of the latched frame, or null for the safe one.</summary>
    public SignalPath? Path { get; internal init; }

    /// <summary>What the caller attached to the latched frame.</summary>
    internal IFrameLabel? Label { get; init; }

    /// <summary>Which of its label's frames this is.</summary>
    internal long Step { get; init; }

    /// <summary>The chips hold the safe frame in the place of a beam, which may come back with no further command.</summary>
    internal bool IsBlank { get; init; }
}
