using System.Device.Gpio;
using System.Device.Gpio.Drivers;
using System.Runtime.CompilerServices;

namespace Beamformer.Hardware.Links;

/// <summary>
/// Makes a pin an output that has its level from the first instant. Asked for that, two of the library's drivers go low first,
/// and a select that dips latches whatever its chips last overheard.
/// </summary>
internal static class GpioOutputs
{
    public static void Open(GpioController gpio, int pin, bool high)
    {
        switch (DriverOf(gpio))
        {
#pragma warning disable SDGPIO0001 // The libgpiod 2 driver is marked experimental.
            case LibGpiodV2Driver driver:
#pragma warning restore SDGPIO0001
                // Its own write sets direction and level in one request.
                gpio.OpenPin(pin);
                WriteInAnyMode(driver, pin, high);
                break;
            case SysFsDriver driver:
                // The kernel takes a level as a direction, where "out" would mean low.
                gpio.OpenPin(pin);
                File.WriteAllText($"/sys/class/gpio/gpio{PinOffsetOf(driver) + pin}/direction", high ? "high" : "low");
                break;
            default:
                gpio.OpenPin(pin, PinMode.Output, high);
                break;
        }
    }

    /// <summary>A controller drops writes to an input, and the driver's own method is protected.</summary>
    [UnsafeAccessor(UnsafeAccessorKind.Method, Name = "Write")]
    public static extern void WriteInAnyMode(GpioDriver driver, int pinNumber, PinValue value);

    // The library does not tell which driver it chose for the board.
    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_driver")]
    private static extern ref GpioDriver DriverOf(GpioController gpio);

    [UnsafeAccessor(UnsafeAccessorKind.Field, Name = "_pinOffset")]
    private static extern ref int PinOffsetOf(SysFsDriver driver);
}
