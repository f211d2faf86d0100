using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using static System.BitConverter;

namespace LongRun.Engine.Randomness;

/// <summary>One lane: plain arithmetic, for machines without vectors and for single variates.</summary>
internal readonly struct Lanes64(double value) : ILanes<Lanes64>
{
    // Operations read the field itself. The compiler stops inlining at about a thousand temporaries, and each property read would take one.
    private readonly double value = value;

    public static int Count => 1;

    public double Value => value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 Of(double value) => new(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 OfBits(ulong bits) => new(UInt64BitsToDouble(bits));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe Lanes64 Load(double* source) => new(*source);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe (Lanes64 First, Lanes64 Second) LoadPairs(double* a, double* b, double* c, double* d, double* e, double* f, double* g, double* h) =>
        (new(a[0]), new(a[1]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public unsafe void Store(double* target) => *target = value;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator +(Lanes64 left, Lanes64 right) => new(left.value + right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator -(Lanes64 left, Lanes64 right) => new(left.value - right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator *(Lanes64 left, Lanes64 right) => new(left.value * right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator /(Lanes64 left, Lanes64 right) => new(left.value / right.value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator &(Lanes64 left, Lanes64 right) =>
        new(UInt64BitsToDouble(DoubleToUInt64Bits(left.value) & DoubleToUInt64Bits(right.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator |(Lanes64 left, Lanes64 right) =>
        new(UInt64BitsToDouble(DoubleToUInt64Bits(left.value) | DoubleToUInt64Bits(right.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator ^(Lanes64 left, Lanes64 right) =>
        new(UInt64BitsToDouble(DoubleToUInt64Bits(left.value) ^ DoubleToUInt64Bits(right.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator <<(Lanes64 bits, int count) =>
        new(UInt64BitsToDouble(DoubleToUInt64Bits(bits.value) << count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 operator >>>(Lanes64 bits, int count) =>
        new(UInt64BitsToDouble(DoubleToUInt64Bits(bits.value) >>> count));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 Xor(Lanes64 first, Lanes64 second, Lanes64 third) =>
        new(UInt64BitsToDouble(DoubleToUInt64Bits(first.value) ^ DoubleToUInt64Bits(second.value) ^ DoubleToUInt64Bits(third.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 RotateLeft(Lanes64 bits, [ConstantExpected] byte count) =>
        new(UInt64BitsToDouble(ulong.RotateLeft(DoubleToUInt64Bits(bits.value), count)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 AddBits(Lanes64 left, Lanes64 right) =>
        new(UInt64BitsToDouble(DoubleToUInt64Bits(left.value) + DoubleToUInt64Bits(right.value)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Lanes64 IfNegative(Lanes64 sign, Lanes64 then, Lanes64 otherwise) =>
        new(Int64BitsToDouble(DoubleToInt64Bits(otherwise.value)
            ^ ((DoubleToInt64Bits(then.value) ^ DoubleToInt64Bits(otherwise.value)) & (DoubleToInt64Bits(sign.value) >> 63))));
}
