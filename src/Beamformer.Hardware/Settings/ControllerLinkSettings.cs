using Beamformer.Dsp;

namespace Beamformer.Hardware.Settings;

/// <summary>An SPI bus behind a controller that speaks the controller protocol.</summary>
public abstract record ControllerLinkSettings : LinkSettings
{
    private const int BitsPerSerialByte = 10;

    private protected ControllerLinkSettings() { }

    /// <summary>The rate of the controller's serial line.</summary>
    public int Baud { get; init; } = 1_000_000;

    /// <summary>The controller's SPI clock, at most. 1 MHz by default.</summary>
    public double ClockHz { get; init; } = 1e6;

    /// <summary>The SPI mode, from 0 to 3. Every built-in part takes 0.</summary>
    public int Mode { get; init; }

    /// <summary>A controller that hears nothing for this long latches the safe frame. 0 turns that off.</summary>
    public int WatchdogMs { get; init; } = 500;

    /// <summary>How long a request is retried before the link counts as down.</summary>
    public int TimeoutMs { get; init; } = 500;

    /// <summary>How long the controller may take to answer after the port is opened, which resets an Arduino.</summary>
    public int BootMs { get; init; } = 2500;

    internal override double? BusClockHz => ClockHz;

    internal override int TransferLimitBytes => ushort.MaxValue;

    internal override bool IsRemovable => true;

    internal override (int MaxSelect, int MinPin, int MaxPin) Lines => (byte.MaxValue - 1, 0, byte.MaxValue - 1);

    internal TimeSpan SerialTime(int bytes) => TimeSpan.FromSeconds((double)BitsPerSerialByte * bytes / Baud);

    internal override LinkSettings Validated()
    {
        Require.InRange(Baud, 1200, 20_000_000, "baud");
        Require.InRange(ClockHz, 1e3, 2e8, "clockHz");
        Require.InRange(Mode, 0, 3, "mode");
        Require.That(
            WatchdogMs is 0 or (>= 20 and <= ushort.MaxValue),
            "watchdogMs",
            $"{WatchdogMs} is out of range; use 20 to 65535, or 0 for none."
        );
        Require.InRange(TimeoutMs, 20, 60_000, "timeoutMs");
        Require.InRange(BootMs, 20, 60_000, "bootMs");
        return this;
    }
}

/// <summary>A controller on a serial port.</summary>
public sealed record SerialLinkSettings : ControllerLinkSettings
{
    /// <summary>Such as /dev/ttyACM0 or COM3. A path under /dev/serial/by-id survives replugging.</summary>
    public required string Port { get; init; }

    /// <summary>Insists on a raised DTR, without which some native-USB boards send nothing. On Linux it is high anyway.</summary>
    public bool Dtr { get; init; }

    internal override string Kind => "serial";

    internal override string Resource => Port;

    internal override LinkSettings Validated()
    {
        Require.That(!string.IsNullOrWhiteSpace(Port) && !Port.Any(char.IsControl), "port", "name a serial port, such as /dev/ttyACM0.");
        return base.Validated();
    }
}

/// <summary>A controller behind a serial server in raw TCP mode, or one with a network port of its own.</summary>
public sealed record TcpLinkSettings : ControllerLinkSettings
{
    /// <summary>A host name or an IP address.</summary>
    public required string Host { get; init; }

    /// <summary>The TCP port.</summary>
    public required int Port { get; init; }

    internal override string Kind => "tcp";

    internal override string Resource => $"{Host}:{Port}";

    internal override LinkSettings Validated()
    {
        Require.That(
            Uri.CheckHostName(Host) != UriHostNameType.Unknown,
            "host",
            "give a host name or an IP address, with the port in \"port\"."
        );
        Require.InRange(Port, 1, ushort.MaxValue, "port");
        return base.Validated();
    }
}
