using Beamformer.Dsp;

namespace Beamformer.Hardware.Settings;

/// <summary>The ways in which Linux offers GPIO pins.</summary>
public enum GpioDriverKind
{
    /// <summary>Whichever the library picks for the board. On a Raspberry Pi 5 that is always libgpiod 1.</summary>
    Auto,

    /// <summary>libgpiod 1 (libgpiod.so.2).</summary>
    Libgpiod1,

    /// <summary>libgpiod 2 (libgpiod.so.3).</summary>
    Libgpiod2,

    /// <summary>The registers of a Raspberry Pi 3 or 4.</summary>
    RaspberryPi,

    /// <summary>/sys/class/gpio.</summary>
    Sysfs,
}

/// <summary>How the host's own pins are driven.</summary>
public sealed record GpioSettings
{
    /// <summary>The driver.</summary>
    public GpioDriverKind Driver { get; init; }

    /// <summary>The n of /dev/gpiochipn, for the libgpiod drivers.</summary>
    public int Chip { get; init; }

    internal GpioSettings Validated()
    {
        Require.InRange(Chip, 0, 1023, "chip");
        Require.That(
            Chip == 0 || Driver is GpioDriverKind.Libgpiod1 or GpioDriverKind.Libgpiod2,
            "chip",
            "only the libgpiod drivers take a chip; set \"driver\" to libgpiod1 or libgpiod2."
        );
        return this;
    }
}
