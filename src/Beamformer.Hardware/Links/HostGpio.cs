using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using Beamformer.Dsp.Formats;
using Beamformer.Hardware.Settings;

namespace Beamformer.Hardware.Links;

internal static class HostGpio
{
    public static GpioController Open(GpioSettings settings)
    {
        try
        {
#pragma warning disable SDGPIO0001 // The libgpiod 2 driver is marked experimental, but it is the only one for Debian 13.
            return settings.Driver switch
            {
                GpioDriverKind.Libgpiod1 => new GpioController(new LibGpiodDriver(settings.Chip)),
                GpioDriverKind.Libgpiod2 => new GpioController(new LibGpiodV2Driver(settings.Chip)),
                GpioDriverKind.RaspberryPi => new GpioController(new RaspberryPi3Driver()),
                GpioDriverKind.Sysfs => new GpioController(new SysFsDriver()),
                _ => new GpioController(),
            };
#pragma warning restore SDGPIO0001
        }
        catch (Exception error) when (error is not OutOfMemoryException)
        {
            var cause = error.GetBaseException() is DllNotFoundException or EntryPointNotFoundException
                ? "its libgpiod is not installed"
                : error.GetBaseException().Message.Split('\n')[0].TrimEnd('.');
            throw new LinkException(
                $"the {JsonFormat.NameOf(settings.Driver)} GPIO driver cannot start: {cause}; install libgpiod, or choose the driver and chip "
                    + "in \"gpio\" (libgpiod1 for libgpiod.so.2, libgpiod2 for libgpiod.so.3).",
                error
            );
        }
    }
}
