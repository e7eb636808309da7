using System.IO.Ports;
using Beamformer.Hardware.Links;

namespace Beamformer.Hardware.Controller;

/// <summary>A serial port on systems other than Linux.</summary>
internal sealed class SerialPortChannel(SerialPort port) : IByteChannel
{
    private readonly Stream _stream = port.BaseStream;

    public void Write(ReadOnlySpan<byte> bytes, TimeSpan timeout)
    {
        try
        {
            _stream.WriteTimeout = Milliseconds(timeout);
            _stream.Write(bytes);
        }
        catch (Exception error) when (error is TimeoutException || IsLoss(error))
        {
            throw Lost(error);
        }
    }

    public int Read(Span<byte> buffer, TimeSpan timeout)
    {
        try
        {
            _stream.ReadTimeout = Milliseconds(timeout);
            return _stream.Read(buffer);
        }
        catch (TimeoutException)
        {
            return 0;
        }
        catch (Exception error) when (IsLoss(error))
        {
            throw Lost(error);
        }
    }

    public void Dispose()
    {
        try
        {
            // Closing the port hangs on a stalled write unless its stream goes first.
            _stream.Dispose();
            port.Dispose();
        }
        catch (Exception error) when (IsLoss(error))
        {
            // It is gone already.
        }
    }

    private static int Milliseconds(TimeSpan timeout) => Math.Max(1, (int)Math.Ceiling(timeout.TotalMilliseconds));

    private static bool IsLoss(Exception error) =>
        error is IOException or InvalidOperationException or UnauthorizedAccessException or OperationCanceledException;

    private LinkException Lost(Exception error) =>
        new($"{port.PortName} was unplugged or has stalled ({error.Message.TrimEnd('.')}).", error);
}
